package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import io.spillover.study.UserError;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * Feeds a parser seeded mutations of valid inputs. The parser must read each or refuse it with a
 * {@link UserError}. Any other failure, a hang, or an allocation out of all proportion fails the
 * test, and leaves the input in {@code target/fuzz}.
 *
 * <p>{@code -Dfuzz=100} runs 100 times as many inputs, and {@code -Dfuzz.seed=7} runs others.
 */
public final class Fuzzer {
  private static final int HANG_SECONDS = 60;
  private static final long MAX_ALLOCATED = 512L << 20;
  private static final long[] EDGES = {
    0,
    1,
    -1,
    127,
    128,
    255,
    32_767,
    65_535,
    1 << 24,
    1 << 30,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    Long.MAX_VALUE
  };
  private static final List<String> COMMON_TOKENS =
      List.of(
          "\n",
          "\r",
          "\t",
          " ",
          "\"",
          "'",
          ",",
          ".",
          "-",
          ":",
          "0",
          "-1",
          "2147483647",
          "99999999999999999999",
          "1e999",
          "NaN",
          "\0",
          "é",
          "\uFEFF",
          "٣",
          "😀");

  private final String name;
  private final List<byte[]> seeds;
  private final List<byte[]> tokens = new ArrayList<>();
  private final Random random = new Random(Long.getLong("fuzz.seed", 1));
  private boolean insideZip;

  /** Reads one input. */
  public interface Parser<T> {
    void read(T input) throws Exception;
  }

  private Fuzzer(String name, List<byte[]> seeds) {
    this.name = name;
    this.seeds = seeds;
    withTokens(COMMON_TOKENS.toArray(String[]::new));
  }

  /** Every seed must be read without an error. */
  public static Fuzzer ofBytes(String name, List<byte[]> seeds) {
    return new Fuzzer(name, seeds);
  }

  public static Fuzzer ofText(String name, String... seeds) {
    return new Fuzzer(name, Stream.of(seeds).map(seed -> seed.getBytes(UTF_8)).toList());
  }

  /** Adds words of the parser's language to those that are inserted. */
  public Fuzzer withTokens(String... words) {
    Stream.of(words).map(word -> word.getBytes(UTF_8)).forEach(tokens::add);
    return this;
  }

  /** Mutates one entry of each seed, which is a zip archive, and keeps the archive sound. */
  public Fuzzer insideZip() {
    insideZip = true;
    return this;
  }

  public void runText(int inputs, Parser<String> parser) {
    run(inputs, bytes -> parser.read(new String(bytes, UTF_8)));
  }

  public void run(int inputs, Parser<byte[]> parser) {
    ExecutorService thread =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread daemon = new Thread(task, "fuzz-" + name);
              daemon.setDaemon(true);
              return daemon;
            });
    try {
      seeds.forEach(seed -> check(thread, parser, seed, false));
      for (long i = inputs * Long.getLong("fuzz", 1); i > 0; i--) {
        byte[] seed = pick(seeds);
        check(thread, parser, insideZip ? mutateEntry(seed) : mutate(seed), true);
      }
    } finally {
      thread.shutdownNow();
    }
  }

  private void check(
      ExecutorService thread, Parser<byte[]> parser, byte[] input, boolean mayRefuse) {
    try {
      long allocated =
          thread
              .submit(() -> allocatedBy(parser, input, mayRefuse))
              .get(HANG_SECONDS, TimeUnit.SECONDS);
      if (allocated > MAX_ALLOCATED) {
        throw new AssertionError(failure("allocated " + (allocated >> 20) + " MiB", input));
      }
    } catch (ExecutionException e) {
      throw new AssertionError(failure("failed with " + e.getCause(), input), e.getCause());
    } catch (TimeoutException | InterruptedException e) {
      throw new AssertionError(failure("did not end", input), e);
    }
  }

  private static long allocatedBy(Parser<byte[]> parser, byte[] input, boolean mayRefuse)
      throws Exception {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    try {
      parser.read(input);
    } catch (UserError refusal) {
      if (!mayRefuse) {
        throw refusal;
      }
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  private String failure(String what, byte[] input) {
    try {
      Path saved = Files.createDirectories(Path.of("target", "fuzz")).resolve(name);
      return name + " " + what + " on the input in " + Files.write(saved, input).toAbsolutePath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] mutate(byte[] seed) {
    byte[] bytes = seed;
    do {
      bytes = mutateOnce(bytes);
    } while (random.nextBoolean());
    return bytes;
  }

  private byte[] mutateOnce(byte[] bytes) {
    int from = random.nextInt(bytes.length + 1);
    int to = Math.min(bytes.length, from + 1 + random.nextInt(12));
    byte[] other = pick(seeds);
    int start = random.nextInt(other.length + 1);
    return switch (random.nextInt(12)) {
      case 0 -> splice(bytes, from, to, new byte[0]);
      case 1 -> random.nextInt(4) == 0 ? Arrays.copyOf(bytes, from) : bytes;
      case 2 -> splice(bytes, from, from, pick(tokens));
      case 3 -> splice(bytes, from, to, pick(tokens));
      case 4 -> splice(bytes, from, from, repeated(pick(tokens)));
      case 5 -> splice(bytes, from, to, repeated(Arrays.copyOfRange(bytes, from, to)));
      case 6 ->
          splice(
              bytes,
              from,
              to,
              Arrays.copyOfRange(other, start, start + random.nextInt(other.length - start + 1)));
      case 7, 8 -> overwrite(bytes, from, edgeNumber());
      case 9 -> overwrite(bytes, from, pick(tokens));
      case 10 -> overwrite(bytes, from, new byte[] {(byte) random.nextInt()});
      default ->
          from == to
              ? bytes
              : overwrite(
                  bytes, from, new byte[] {(byte) (bytes[from] ^ (1 << random.nextInt(8)))});
    };
  }

  /** A size or an offset as binary formats hold them. */
  private byte[] edgeNumber() {
    long edge = EDGES[random.nextInt(EDGES.length)];
    ByteBuffer number =
        ByteBuffer.allocate(8)
            .order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    switch (random.nextInt(4)) {
      case 0 -> number.putShort((short) edge);
      case 1 -> number.putInt((int) edge);
      case 2 -> number.putLong(edge);
      default -> number.putInt(-1).put((byte) random.nextInt(16));
    }
    return Arrays.copyOf(number.array(), number.position());
  }

  /** Mostly a few times, and now and then often enough to overflow a stack. */
  private byte[] repeated(byte[] part) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = random.nextInt(16) == 0 ? 10_000 : 2 + random.nextInt(8); i > 0; i--) {
      out.writeBytes(part);
    }
    return out.toByteArray();
  }

  private byte[] mutateEntry(byte[] zip) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip));
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      Map<String, byte[]> entries = new LinkedHashMap<>();
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        entries.put(entry.getName(), in.readAllBytes());
      }
      entries.compute(pick(List.copyOf(entries.keySet())), (same, content) -> mutate(content));
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static byte[] overwrite(byte[] bytes, int from, byte[] part) {
    return splice(bytes, from, Math.min(bytes.length, from + part.length), part);
  }

  private static byte[] splice(byte[] bytes, int from, int to, byte[] part) {
    return ByteBuffer.allocate(bytes.length - (to - from) + part.length)
        .put(bytes, 0, from)
        .put(part)
        .put(bytes, to, bytes.length - to)
        .array();
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
