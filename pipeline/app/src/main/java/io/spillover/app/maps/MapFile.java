package io.spillover.app.maps;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import io.spillover.app.files.TextInput;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;
import org.jspecify.annotations.Nullable;

/** Reads a map in any format, which it tells by the file's content. */
public final class MapFile {
  public static final String FORMATS = "GeoJSON, TopoJSON, a shapefile or a GeoPackage";

  private static final Pattern MAP_NAME =
      Pattern.compile("(?is).*\\.((geo|topo)?json|shp|gpkg)(\\.gz)?");
  private static final String ZIP = "PK\u0003\u0004";
  private static final int START = 16;

  private MapFile() {}

  /** Whether a file that could be a table or a map has a map's name, or is an archive of one. */
  public static boolean isMap(Path file, FileFormat format) {
    if (file.toString().matches("(?is).*\\.json(\\.gz)?") && Files.isRegularFile(file)) {
      return format.records() == null && !isJsonArray(file);
    }
    return hasMapName(file.toString()) || ZippedMap.holdsMap(file, format);
  }

  /** Whether an archive holds a map, in the entry that is named if one is. */
  public static boolean isZippedMap(ZipFile zip, FileFormat format) {
    return ZippedMap.holdsMap(zip, format);
  }

  /** Whether bytes, which must support {@code mark}, are a map and not JSON of another kind. */
  public static boolean startsAsMap(InputStream bytes) throws IOException {
    String start = start(bytes);
    return start.startsWith(Shapefile.MAGIC)
        || start.startsWith(GeoPackage.MAGIC)
        || JsonMap.recognises(bytes);
  }

  /**
   * Reads a whole layer.
   *
   * @param format has the archive's entry, the layer as its sheet, and the encoding
   * @param place what an error names as the source of the path
   */
  public static MapLayer read(Path file, FileFormat format, String place) {
    return read(file.toString(), file, format, place);
  }

  /** As {@link #read(Path, FileFormat, String)}, for a copy of the file that messages name. */
  public static MapLayer read(String name, Path file, FileFormat format, String place) {
    return read(name, file, format, place, Runtime.getRuntime().maxMemory() / 3);
  }

  static MapLayer read(String name, Path file, FileFormat format, String place, long heap) {
    String subject = place + ": " + name + " ";
    if (name.matches("(?is).*\\.(dbf|shx|prj|cpg)")) {
      throw new UserError(subject + "is only a part of a shapefile; name the .shp beside it");
    }
    if (name.matches("(?is).*\\.(km[lz]|gdb|gml|fgb|tab|mif|rds)/?")) {
      throw new UserError(
          subject
              + "is in a format that is not read; convert it to "
              + FORMATS
              + ", as QGIS or ogr2ogr can");
    }
    try (InputStream bytes = new BufferedInputStream(TextInput.bytes(file))) {
      LayerBuilder layer = new LayerBuilder(heap);
      String start = start(bytes);
      if (start.startsWith(ZIP)) {
        return ZippedMap.read(name, file, format, layer);
      }
      if (start.startsWith(Shapefile.MAGIC)) {
        return Shapefile.read(
            name, extension -> sibling(file, extension), format.encoding(), layer);
      }
      if (start.startsWith(GeoPackage.MAGIC)) {
        return Files.isRegularFile(file) && !file.toString().endsWith(".gz")
            ? GeoPackage.read(name, file, format.sheet(), layer)
            : GeoPackage.readCopy(name, bytes, format.sheet(), layer);
      }
      return JsonMap.read(name, bytes, format.encoding(), format.sheet(), layer);
    } catch (MapException e) {
      throw new UserError(subject + e.getMessage(), e);
    } catch (CharacterCodingException | FileSystemException e) {
      throw TextInput.unreadable(place + ":", file, e);
    } catch (IOException e) {
      throw new UserError(
          "%scannot be read (%s); give a whole map: %s"
              .formatted(subject, Words.shorten(String.valueOf(e.getMessage())), FORMATS),
          e);
    }
  }

  static boolean hasMapName(String name) {
    return MAP_NAME.matcher(name).matches();
  }

  /** The only name, or the only one that is or matches what the key gives. */
  static String choose(String key, List<String> names, @Nullable String wanted)
      throws MapException {
    List<String> matching =
        wanted != null && names.contains(wanted)
            ? List.of(wanted)
            : names.stream().filter(name -> wanted == null || matches(name, wanted)).toList();
    if (matching.size() == 1) {
      return matching.get(0);
    }
    throw new MapException(
        "has %s; set '%s' to one of: %s"
            .formatted(
                matching.isEmpty()
                    ? "no " + key + " " + Words.quote(String.valueOf(wanted))
                    : matching.size() + " maps that could be meant",
                key,
                names.stream().limit(30).map(Words::quote).collect(joining(", "))));
  }

  /** An archive's entry may be named without its folder and its extension. */
  static boolean matches(String name, String pattern) {
    String file = name.substring(name.lastIndexOf('/') + 1);
    return List.of(name, file, stem(file)).stream()
        .anyMatch(form -> FilenameUtils.wildcardMatch(form, pattern, IOCase.INSENSITIVE));
  }

  static String stem(String name) {
    return name.replaceFirst("\\.[^./]*$", "");
  }

  private static boolean isJsonArray(Path file) {
    try (InputStream bytes = TextInput.bytes(file)) {
      return new String(bytes.readNBytes(256), ISO_8859_1).matches("(?s)[^{]*\\[.*");
    } catch (IOException e) {
      // Whoever reads the file says what is wrong with it.
      return false;
    }
  }

  private static String start(InputStream bytes) throws IOException {
    bytes.mark(START);
    String start = new String(bytes.readNBytes(START), ISO_8859_1);
    bytes.reset();
    return start;
  }

  private static @Nullable InputStream sibling(Path shp, String extension) throws IOException {
    if (extension.equals("shp")) {
      return TextInput.bytes(shp);
    }
    String stem = stem(String.valueOf(shp.getFileName()));
    for (String ending : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
      Path part = shp.resolveSibling(stem + "." + ending);
      if (Files.isRegularFile(part)) {
        return new BufferedInputStream(Files.newInputStream(part));
      }
    }
    return null;
  }
}
