package io.spillover.app.maps;

import java.io.IOException;

/** Why a map cannot be read. The message goes on from the file's name, and has the remedy. */
final class MapException extends IOException {
  private static final long serialVersionUID = 1;

  MapException(String problem) {
    super(problem);
  }

  static MapException damaged(String detail) {
    return new MapException("is damaged (" + detail + "); download or export the map again");
  }
}
