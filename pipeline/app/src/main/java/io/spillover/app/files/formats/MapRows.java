package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.app.maps.MapFile;
import io.spillover.app.maps.MapLayer;
import io.spillover.app.maps.PointProperties;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The properties of a map's features, as a table. */
final class MapRows implements RawRows {
  static final TableFormat FORMAT =
      new TableFormat("a map", List.of(), MapRows::recognises, MapRows::open);

  private final MapLayer map;
  private final Iterator<MapLayer.Feature> features;
  private boolean headerRead;

  private MapRows(MapLayer map) {
    this.map = map;
    features = map.features().iterator();
  }

  private static boolean recognises(TableSource source) throws IOException {
    if (source.zip() != null) {
      return MapFile.isZippedMap(source.zip(), source.finder().format());
    }
    try (InputStream bytes = source.open()) {
      return MapFile.startsAsMap(bytes);
    }
  }

  private static TableFinder.Table open(TableSource source) throws IOException {
    TableFinder finder = source.finder();
    MapLayer map =
        PointProperties.addTo(
            MapFile.read(source.name(), source.file(), finder.format(), finder.place()));
    return new TableFinder.Table(map.name(), () -> new MapRows(map));
  }

  @Override
  public Rows.@Nullable Row next() {
    if (!headerRead) {
      headerRead = true;
      return new Rows.Row(0, map.columns());
    }
    if (!features.hasNext()) {
      return null;
    }
    MapLayer.Feature feature = features.next();
    return new Rows.Row(feature.line(), feature.cells());
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public @Nullable Charset codePage() {
    return map.guessedEncoding() ? Charset.forName("windows-1252") : null;
  }

  @Override
  public void close() {}
}
