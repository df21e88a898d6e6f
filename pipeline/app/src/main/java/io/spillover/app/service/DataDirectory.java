package io.spillover.app.service;

import io.spillover.streams.Directories;
import io.spillover.study.UserError;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.UUID;

/** The directory of one instance, locked while it runs. */
public final class DataDirectory implements AutoCloseable {
  private static final String FORMAT = "1";

  private final Path root;
  private final boolean temporary;
  private final FileChannel lock;
  private final String instance;

  private DataDirectory(Path root, boolean temporary) throws IOException {
    this.root = Files.createDirectories(root);
    this.temporary = temporary;
    lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (!tryLock()) {
        throw new UserError(
            "another Spillover is using "
                + root
                + "; stop it, or give this one its own --data-dir");
      }
      instance = identify(root.resolve("spillover.properties"));
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  public static DataDirectory open(Path root) {
    try {
      return new DataDirectory(root, false);
    } catch (IOException e) {
      throw new UserError(
          "--data-dir %s cannot be used (%s); name a directory that you may write to"
              .formatted(root, e),
          e);
    }
  }

  /** One that is deleted when closed. */
  public static DataDirectory temporary() {
    try {
      return new DataDirectory(Files.createTempDirectory("spillover"), true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path root() {
    return root;
  }

  public Path broker() {
    return subdirectory("broker");
  }

  public Path state() {
    return subdirectory("state");
  }

  public Path subdirectory(String name) {
    return root.resolve(name);
  }

  /** Names the instance that this directory belongs to. */
  public String instance() {
    return instance;
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (temporary) {
      Directories.delete(root);
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static String identify(Path file) throws IOException {
    if (!Files.exists(file)) {
      Path draft =
          Files.writeString(
              file.resolveSibling("spillover.draft"),
              "format=" + FORMAT + "\ninstance=" + UUID.randomUUID() + "\n");
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
    Properties properties = new Properties();
    properties.load(new StringReader(Files.readString(file)));
    String instance = properties.getProperty("instance");
    if (!FORMAT.equals(properties.getProperty("format")) || instance == null) {
      throw new UserError(
          "%s has format %s and this version reads %s; run the newer Spillover that wrote it"
              .formatted(file, properties.getProperty("format"), FORMAT));
    }
    return instance;
  }
}
