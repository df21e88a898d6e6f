package io.spillover.app.console;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Results go to standard output; progress, warnings and errors to standard error. */
public final class Terminal {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n]]");

  private final PrintWriter out;
  private final PrintWriter err;

  /** Set by the launcher, since Java cannot tell whether standard error is a terminal. */
  private final boolean interactive = Boolean.getBoolean("spillover.terminal");

  private long nextProgress = System.nanoTime() + Duration.ofSeconds(2).toNanos();
  private boolean progressShown;
  private volatile boolean warned;

  public Terminal(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  public void print(String text) {
    write(out, text);
  }

  public void note(String text) {
    write(err, text);
  }

  public void warn(String text) {
    warned = true;
    note("warning: " + text);
  }

  public boolean hasWarned() {
    return warned;
  }

  /** Whether the reader of standard output has gone, as after {@code | head}. */
  public boolean isClosed() {
    return out.checkError();
  }

  /**
   * Shows the progress of long work: on a line that is redrawn, or in a log every few seconds.
   * Quick work shows none. It is also where such work notices that it was told to stop.
   */
  public synchronized void progress(Supplier<String> text) {
    checkInterrupt();
    long now = System.nanoTime();
    if (now - nextProgress >= 0) {
      nextProgress = now + Duration.ofMillis(interactive ? 200 : 5000).toNanos();
      err.print(interactive ? "\r\033[K" + plain(text.get()) : plain(text.get()) + "\n");
      err.flush();
      progressShown = interactive;
    }
  }

  /** Ends long work once the user has stopped the command. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }

  private synchronized void write(PrintWriter stream, String text) {
    if (progressShown) {
      err.print("\r\033[K");
      err.flush();
      progressShown = false;
    }
    stream.println(plain(text));
    stream.flush();
  }

  /** Replaces control characters, so that users' text cannot send escape sequences. */
  private static String plain(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
