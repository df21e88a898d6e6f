package io.spillover.app.maps;

import io.spillover.app.geo.Rings;
import io.spillover.study.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Lineal;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteLimits;

/** Reads a layer of features from an OGC GeoPackage, which is an SQLite database. */
final class GeoPackage {
  static final String MAGIC = "SQLite format 3\0";

  private static final int MAX_LAYERS = 10_000;
  private static final int STEPS_IN_A_CALL = 100_000;

  /** By the code in a geometry's flags, the length of the envelope that follows them. */
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

  private static final String LAYERS =
      """
      SELECT g.table_name, g.column_name, s.organization, s.organization_coordsys_id, s.definition
      FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
      """;

  private record Layer(String geometryColumn, @Nullable String crs) {}

  private final LayerBuilder layer;
  private final WKBReader wkb =
      new WKBReader(new GeometryFactory(PackedCoordinateSequenceFactory.DOUBLE_FACTORY));

  private GeoPackage(LayerBuilder layer) {
    this.layer = layer;
  }

  /** For bytes that are no file of their own, which SQLite needs. */
  static MapLayer readCopy(
      String name, InputStream bytes, @Nullable String layerName, LayerBuilder layer)
      throws IOException {
    Path copy = Files.createTempFile("spillover", ".gpkg");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        bytes.transferTo(out);
      }
      return read(name, copy, layerName, layer);
    } finally {
      Files.delete(copy);
    }
  }

  static MapLayer read(String name, Path file, @Nullable String layerName, LayerBuilder layer)
      throws IOException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    // Unless an editor has changes beside it, the file is read without locks or a journal.
    boolean settled = !Files.exists(file.resolveSibling(file.getFileName() + "-wal"));
    try (Connection database =
            config.createConnection(
                "jdbc:sqlite:" + file.toAbsolutePath().toUri() + (settled ? "?immutable=1" : ""));
        Statement statement = database.createStatement()) {
      limit(database, Files.size(file));
      Map<String, Layer> layers = layers(statement);
      if (layers.isEmpty()) {
        return layer.build(name, null, false);
      }
      String table = MapFile.choose("layer", List.copyOf(layers.keySet()), layerName);
      Layer chosen = Objects.requireNonNull(layers.get(table));
      try (ResultSet rows =
          statement.executeQuery("SELECT * FROM \"" + table.replace("\"", "\"\"") + "\"")) {
        new GeoPackage(layer).addAll(rows, chosen.geometryColumn());
      }
      return layer.build(name, chosen.crs(), false);
    } catch (SQLException e) {
      throw new MapException(
          "cannot be read as a GeoPackage (%s); export the map again"
              .formatted(
                  Words.shorten(
                      String.valueOf(e.getMessage())
                          .replaceFirst("^\\[.*?\\(", "")
                          .replaceFirst("\\)$", ""))));
    }
  }

  /** A layer may be a view, which can compute without end or make values of any size. */
  private static void limit(Connection database, long fileSize) throws SQLException {
    database
        .unwrap(SQLiteConnection.class)
        .setLimit(
            SQLiteLimits.SQLITE_LIMIT_LENGTH,
            (int)
                Math.min(
                    Math.min(fileSize + (1 << 20), Runtime.getRuntime().maxMemory() / 8), 1 << 30));
    ProgressHandler.setHandler(
        database,
        STEPS_IN_A_CALL,
        new ProgressHandler() {
          private long left = 100 + 20 * fileSize / STEPS_IN_A_CALL;

          @Override
          protected int progress() {
            return --left < 0 ? 1 : 0;
          }
        });
  }

  private static Map<String, Layer> layers(Statement statement) throws SQLException {
    Map<String, Layer> layers = new LinkedHashMap<>();
    try (ResultSet rows = statement.executeQuery(LAYERS + " LIMIT " + MAX_LAYERS)) {
      while (rows.next()) {
        String definition = Objects.requireNonNullElse(rows.getString(5), "undefined");
        String crs =
            !definition.equalsIgnoreCase("undefined")
                ? definition
                : "EPSG".equalsIgnoreCase(rows.getString(3)) ? "EPSG:" + rows.getString(4) : null;
        layers.put(
            String.valueOf(rows.getString(1)), new Layer(String.valueOf(rows.getString(2)), crs));
      }
    }
    return layers;
  }

  private void addAll(ResultSet rows, String geometryColumn) throws SQLException, MapException {
    ResultSetMetaData columns = rows.getMetaData();
    String[] names = new String[columns.getColumnCount()];
    for (int k = 0; k < names.length; k++) {
      names[k] = columns.getColumnName(k + 1);
    }
    for (long number = 1; rows.next(); number++) {
      Map<String, String> properties = new LinkedHashMap<>();
      ShapeBuilder shape = new ShapeBuilder(layer);
      for (int k = 0; k < names.length; k++) {
        Object value = rows.getObject(k + 1);
        if (!names[k].equalsIgnoreCase(geometryColumn)) {
          properties.put(names[k], text(value));
        } else if (value instanceof byte[] blob) {
          add(blob, shape);
        }
      }
      layer.add(number, properties, shape);
    }
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Double number) {
      return LayerBuilder.text(number);
    }
    return value == null || value instanceof byte[] ? "" : value.toString();
  }

  /**
   * A geometry is "GP", a version, flags, the id of its CRS, an envelope, and well-known binary.
   */
  private void add(byte[] blob, ShapeBuilder shape) throws MapException {
    layer.requireRoom(4L * blob.length);
    try {
      int start = 8 + ENVELOPE_BYTES[blob[3] >> 1 & 7];
      add(wkb.read(Arrays.copyOfRange(blob, start, blob.length)), shape, false);
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      shape.refuse("has curves, or is damaged; export the map with plain polygons");
    }
  }

  private static void add(Geometry geometry, ShapeBuilder shape, boolean inCollection)
      throws MapException {
    if (geometry.isEmpty()) {
      return;
    }
    if (geometry instanceof Lineal) {
      if (!inCollection) {
        shape.refuseType(geometry.getGeometryType());
      }
    } else if (geometry instanceof Point point) {
      shape.addPoint(point.getX(), point.getY());
    } else if (geometry instanceof Polygon polygon) {
      shape.addPolygon(Rings.vertices(polygon));
    } else if (geometry instanceof GeometryCollection parts) {
      for (int k = 0; k < parts.getNumGeometries(); k++) {
        add(parts.getGeometryN(k), shape, true);
      }
    }
  }
}
