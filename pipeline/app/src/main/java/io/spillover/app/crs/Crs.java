package io.spillover.app.crs;

import io.spillover.study.Words;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;

/**
 * A coordinate reference system. Its x is always the longitude or the easting, whatever order of
 * axes its authority gives.
 */
public final class Crs {
  private static final String WGS84_PARAMETERS = "+proj=longlat +datum=WGS84";
  public static final Crs WGS84 = new Crs("EPSG:4326", WGS84_PARAMETERS);

  static final String REMEDY = "set 'crs' to a code such as EPSG:32630, or export in EPSG:4326";

  /** Such as {@code EPSG:4326}, {@code urn:ogc:def:crs:EPSG::4326} or the OGC's address of it. */
  private static final Pattern CODE =
      Pattern.compile("(?i)(?:.{0,60}[:/])?(EPSG|ESRI)[:/](?:[\\d.]{0,8}[:/])?(\\d{1,7})");

  /** Those in which proj4j was found to agree with PROJ. */
  private static final Set<String> PROJECTIONS =
      Set.of(
          "longlat", "utm", "tmerc", "etmerc", "merc", "lcc", "aea", "laea", "stere", "sterea",
          "somerc", "cass", "cea", "eqc", "sinu", "moll", "nzmg", "krovak");

  private final String name;
  private final String parameters;
  private final String projection;
  private @Nullable CoordinateReferenceSystem system;

  private Crs(String name, String parameters) {
    this.name = name;
    this.parameters = parameters;
    projection = ProjString.parse(parameters).getOrDefault("proj", "");
  }

  /**
   * Reads a code such as EPSG:32630, a PROJ string, or well-known text.
   *
   * @throws IllegalArgumentException with a message for the user, which goes on from "the CRS"
   */
  public static Crs parse(String text) {
    String plain = text.strip();
    String upper = plain.toUpperCase(Locale.ROOT);
    if (upper.endsWith("CRS84") || upper.matches("WGS ?84")) {
      return WGS84;
    }
    Matcher code = CODE.matcher(upper);
    if (code.matches()) {
      return ofCode(code.group(1) + ":" + code.group(2));
    }
    if (plain.startsWith("+")) {
      return of(Words.quote(plain), plain);
    }
    if (!upper.matches("(?s)\\w+\\s*[\\[(].*")) {
      throw new IllegalArgumentException(Words.quote(plain) + " is not known; " + REMEDY);
    }
    return WktCrs.read(plain);
  }

  static Crs ofCode(String code) {
    if (code.equals(WGS84.name)) {
      return WGS84;
    }
    if (code.matches("ESRI:10(2100|2113)|EPSG:900913")) {
      return ofCode("EPSG:3857");
    }
    String parameters = CrsRegistry.parameters(code);
    if (parameters == null) {
      throw new IllegalArgumentException(
          code + " is not known; give a PROJ string in 'crs', or export in EPSG:4326");
    }
    if (!ProjString.isTiedToWgs84(parameters)) {
      throw new IllegalArgumentException(
          code
              + " has a datum whose shift to WGS 84 is not known; give a PROJ string with +towgs84"
              + " in 'crs', or export in EPSG:4326");
    }
    return of(code, parameters);
  }

  static Crs of(String name, String parameters) {
    Crs crs = new Crs(name, ProjString.usable(name, parameters));
    if (!PROJECTIONS.contains(crs.projection)) {
      throw new IllegalArgumentException(
          name + " has a projection that is not supported; export in EPSG:4326");
    }
    try {
      crs.system();
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(
          "%s cannot be used (%s); %s".formatted(name, Words.shorten("" + e.getMessage()), REMEDY),
          e);
    }
    return crs.parameters.equals(WGS84_PARAMETERS) ? WGS84 : crs;
  }

  public boolean isProjected() {
    return !projection.equals("longlat");
  }

  /** The length of a unit of a projected system. */
  public double metresPerUnit() {
    return 1 / system().getProjection().getFromMetres();
  }

  /** A new transform, which serves one thread. */
  public Transform to(Crs target) {
    return new Transform(this, target);
  }

  /** As a PROJ string. */
  public String parameters() {
    return parameters;
  }

  /** As messages give it. */
  @Override
  public String toString() {
    return name;
  }

  synchronized CoordinateReferenceSystem system() {
    if (system == null) {
      system = new CRSFactory().createFromParameters(name, parameters);
    }
    return system;
  }
}
