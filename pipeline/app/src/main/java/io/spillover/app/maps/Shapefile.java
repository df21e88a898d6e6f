package io.spillover.app.maps;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads an ESRI shapefile: shapes from its .shp, properties from its .dbf, the CRS from its .prj.
 */
final class Shapefile {
  static final String MAGIC = "\0\0'\n";

  private static final int HEADER = 100;
  private static final int RECORD_HEADER = 8;
  private static final int MAX_TEXT = 1 << 16;

  /** A record's type, then its bounding box. */
  private static final int COUNTS = 36;

  /** The files of one name. */
  interface Parts {
    /** Null if there is no file with this extension. */
    @Nullable InputStream open(String extension) throws IOException;
  }

  private final InputStream shapes;
  private final LayerBuilder layer;
  private long unread;

  private Shapefile(InputStream shapes, LayerBuilder layer) throws IOException {
    this.shapes = shapes;
    this.layer = layer;
    unread = HEADER;
    ByteBuffer header = read(HEADER);
    if (header.getInt(0) != 9994) {
      throw MapException.damaged("its .shp does not start as one");
    }
    unread = 2 * Integer.toUnsignedLong(header.getInt(24)) - HEADER;
  }

  static MapLayer read(String name, Parts parts, @Nullable Charset stated, LayerBuilder layer)
      throws IOException {
    String codePage = stated == null ? text(parts, "cpg") : null;
    try (InputStream shp = parts.open("shp");
        InputStream dbf = parts.open("dbf")) {
      if (shp == null || dbf == null) {
        throw new MapException(
            "has no .%s file of the same name beside it; a shapefile needs its .shp, .dbf and .prj together"
                .formatted(shp == null ? "shp" : "dbf"));
      }
      Shapefile file = new Shapefile(shp, layer);
      DbfTable table = new DbfTable(dbf, codePage == null ? stated : DbfTable.charset(codePage));
      long number = 0;
      for (; number < table.records() && file.unread > 0; number++) {
        ShapeBuilder shape = file.next(number + 1);
        Map<String, String> properties = table.next();
        if (properties != null) {
          layer.add(number + 1, properties, shape);
        }
      }
      if (number < table.records() || file.unread > 0) {
        throw MapException.damaged("its .shp and its .dbf differ in their numbers of features");
      }
      // An entry of an archive is checked only once it is read to its end.
      shp.skip(MAX_TEXT);
      dbf.skip(MAX_TEXT);
      return layer.build(name, text(parts, "prj"), table.guessedEncoding());
    }
  }

  private ShapeBuilder next(long number) throws IOException {
    ByteBuffer record = read(2L * read(RECORD_HEADER).getInt(4)).order(ByteOrder.LITTLE_ENDIAN);
    ShapeBuilder shape = new ShapeBuilder(layer);
    try {
      // The types with heights or measures are 10 and 20 more, and have those after x and y.
      switch (record.getInt(0)) {
        case 0 -> {}
        case 1, 11, 21 -> shape.addPoint(record.getDouble(4), record.getDouble(12));
        case 8, 18, 28 -> {
          double[] xy = vertices(record, COUNTS + 4, 0, record.getInt(COUNTS));
          for (int k = 0; k < xy.length; k += 2) {
            shape.addPoint(xy[k], xy[k + 1]);
          }
        }
        case 5, 15, 25 -> shape.addRings(rings(record));
        case 3, 13, 23 -> shape.refuseType("PolyLine");
        case 31 -> shape.refuseType("MultiPatch");
        default -> throw MapException.damaged("shape " + number + " is of no known type");
      }
    } catch (IndexOutOfBoundsException e) {
      throw MapException.damaged("the parts of shape " + number + " do not fit its length");
    }
    return shape;
  }

  private static List<double[]> rings(ByteBuffer record) {
    int parts = record.getInt(COUNTS);
    int starts = COUNTS + 8;
    if (parts < 0 || parts > record.limit() / Integer.BYTES) {
      throw new IndexOutOfBoundsException();
    }
    List<double[]> rings = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      int from = record.getInt(starts + Integer.BYTES * part);
      int to = record.getInt(part + 1 < parts ? starts + Integer.BYTES * (part + 1) : COUNTS + 4);
      rings.add(vertices(record, starts + Integer.BYTES * parts, from, to));
    }
    return rings;
  }

  private static double[] vertices(ByteBuffer record, int offset, int from, int to) {
    if (from < 0 || to < from || offset + 16L * to > record.limit()) {
      throw new IndexOutOfBoundsException();
    }
    double[] xy = new double[2 * (to - from)];
    record.position(offset + 16 * from).asDoubleBuffer().get(xy);
    return xy;
  }

  private ByteBuffer read(long length) throws IOException {
    if (length < 0 || length > Math.min(unread, Integer.MAX_VALUE / 2)) {
      throw MapException.damaged("a shape is longer than its .shp");
    }
    layer.requireRoom(2 * length);
    byte[] bytes = shapes.readNBytes((int) length);
    if (bytes.length < length) {
      throw MapException.damaged("its .shp ends too soon");
    }
    unread -= length;
    return ByteBuffer.wrap(bytes);
  }

  /** Null if the file is absent or blank. */
  private static @Nullable String text(Parts parts, String extension) throws IOException {
    try (InputStream bytes = parts.open(extension)) {
      String text =
          bytes == null
              ? ""
              : new String(bytes.readNBytes(MAX_TEXT), UTF_8).replace("\uFEFF", "").trim();
      return text.isEmpty() ? null : text;
    }
  }
}
