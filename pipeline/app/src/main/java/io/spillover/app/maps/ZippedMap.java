package io.spillover.app.maps;

import io.spillover.app.files.Expansion;
import io.spillover.app.files.FileSet;
import io.spillover.study.series.FileFormat;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.ChecksumInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a map from a zip archive, as shapefiles are published. */
final class ZippedMap {
  private static final Pattern TABLE =
      Pattern.compile("(?is).*\\.(csv|tsv|xlsx|avro|dta|parquet|jsonl)(\\.gz)?");

  private final String archive;
  private final ZipFile zip;
  private final Expansion expansion;
  private final List<String> entries;

  private ZippedMap(String archive, ZipFile zip, Expansion expansion) {
    this.archive = archive;
    this.zip = zip;
    this.expansion = expansion;
    entries = entries(zip);
  }

  static boolean holdsMap(Path file, FileFormat format) {
    if (!Files.isRegularFile(file) || !file.toString().toLowerCase(Locale.ROOT).endsWith(".zip")) {
      return false;
    }
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      return holdsMap(zip, format);
    } catch (IOException e) {
      // Whoever reads the file says what is wrong with it.
      return false;
    }
  }

  /**
   * JSON counts only where its name says that it is a map, and no map where a table may be meant.
   */
  static boolean holdsMap(ZipFile zip, FileFormat format) {
    List<String> entries = entries(zip);
    String entry = format.entry();
    return (entry != null || entries.stream().noneMatch(TABLE.asMatchPredicate()))
        && maps(entries).stream()
            .anyMatch(
                name -> !isPlainJson(name) && (entry == null || MapFile.matches(name, entry)));
  }

  static MapLayer read(String name, Path file, FileFormat format, LayerBuilder layer)
      throws IOException {
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      return new ZippedMap(name, zip, new Expansion(Files.size(file))).read(format, layer);
    }
  }

  private MapLayer read(FileFormat format, LayerBuilder layer) throws IOException {
    List<String> maps = maps(entries);
    if (format.entry() == null && !maps.stream().allMatch(ZippedMap::isPlainJson)) {
      maps = maps.stream().filter(name -> !isPlainJson(name)).toList();
    }
    if (maps.isEmpty()) {
      throw new MapException("holds no map; give " + MapFile.FORMATS);
    }
    // The layers of an archive of shapefiles are its entries.
    boolean byLayer =
        format.entry() == null && maps.stream().allMatch(map -> hasEnding(map, ".shp"));
    String entry =
        byLayer
            ? MapFile.choose("layer", maps, format.sheet())
            : MapFile.choose("entry", maps, format.entry());
    String name = archive + "!" + entry;
    if (hasEnding(entry, ".shp")) {
      return Shapefile.read(
          name,
          extension -> sibling(MapFile.stem(entry) + "." + extension),
          format.encoding(),
          layer);
    }
    try (InputStream bytes = open(entry)) {
      if (!hasEnding(entry, ".gpkg")) {
        return JsonMap.read(name, bytes, format.encoding(), format.sheet(), layer);
      }
      return GeoPackage.readCopy(name, bytes, format.sheet(), layer);
    }
  }

  private static List<String> entries(ZipFile zip) {
    return Collections.list(zip.getEntries()).stream()
        .map(ZipArchiveEntry::getName)
        .filter(name -> !FileSet.isTemporary(name.substring(name.lastIndexOf('/') + 1)))
        .toList();
  }

  private static List<String> maps(List<String> entries) {
    return entries.stream()
        .filter(name -> MapFile.hasMapName(name) && !hasEnding(name, ".gz"))
        .toList();
  }

  private @Nullable InputStream sibling(String name) throws IOException {
    String entry = entries.stream().filter(name::equalsIgnoreCase).findFirst().orElse(null);
    return entry == null ? null : open(entry);
  }

  private InputStream open(String name) throws IOException {
    ZipArchiveEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw MapException.damaged("an entry is missing");
    }
    String part = archive + "!" + name;
    expansion.claim(part, entry.getSize(), entry.getCompressedSize());
    return new BufferedInputStream(
        ChecksumInputStream.builder()
            .setChecksum(new CRC32())
            .setExpectedChecksumValue(entry.getCrc())
            .setInputStream(
                expansion.limit(part, zip.getInputStream(entry), entry.getCompressedSize()))
            .get());
  }

  private static boolean isPlainJson(String name) {
    return hasEnding(name, ".json");
  }

  private static boolean hasEnding(String name, String ending) {
    return name.toLowerCase(Locale.ROOT).endsWith(ending);
  }
}
