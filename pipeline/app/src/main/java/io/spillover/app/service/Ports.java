package io.spillover.app.service;

import io.spillover.study.UserError;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks of TCP ports, made before anything slow starts. */
public final class Ports {
  private Ports() {}

  public static int checked(String option, int port) {
    if (port < 0 || port > 65_535) {
      throw new UserError(option + " is " + port + "; give a port from 0 to 65535");
    }
    return port;
  }

  /** Returns the port if it is free, or for 0, one that is. */
  static int free(String host, int port, String option) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UserError(
          "cannot listen on %s:%s (%s); stop what is using it, or choose another with %s"
              .formatted(host, port, e.getMessage(), option),
          e);
    }
  }
}
