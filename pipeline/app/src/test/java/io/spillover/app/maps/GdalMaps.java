package io.spillover.app.maps;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.StreamSupport;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** One made-up map, as GeoJSON and as GDAL writes it in other formats and systems. */
public final class GdalMaps {
  private GdalMaps() {}

  /** Writes the files that make.sh names, and districts.geojson. */
  public static void unpack(Path directory) throws IOException {
    try (InputStream source = resource("districts.geojson");
        ZipInputStream zip = new ZipInputStream(resource("gdal.zip"))) {
      Files.copy(source, directory.resolve("districts.geojson"));
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Files.copy(zip, directory.resolve(entry.getName()));
      }
    }
  }

  /** An archive of the files that match a pattern, inside a folder. */
  public static byte[] zip(Path directory, String pattern) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes);
        DirectoryStream<Path> files = Files.newDirectoryStream(directory, pattern)) {
      for (Path file : StreamSupport.stream(files.spliterator(), false).sorted().toList()) {
        zip.putNextEntry(new ZipEntry("release/" + file.getFileName()));
        Files.copy(file, zip);
      }
    }
    return bytes.toByteArray();
  }

  private static InputStream resource(String name) {
    return requireNonNull(GdalMaps.class.getResourceAsStream(name));
  }
}
