package io.spillover.app.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Turns SIGTERM and Ctrl-C into an interrupt, so that a command unwinds, closes what it opened and
 * picks its own exit status. A shutdown hook could do none of that in order. A second signal ends
 * the process at once.
 */
public final class Signals {
  private Signals() {}

  public static void interruptOnStop(Thread thread) {
    AtomicBoolean stopping = new AtomicBoolean();
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (stopping.getAndSet(true)) {
            Runtime.getRuntime().halt(BaseCommand.INTERRUPTED);
          }
          thread.interrupt();
          return null;
        };
    // By reflection, because javac has no way to silence its warning about jdk.unsupported.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(), new Class<?>[] {handlerType}, handler);
      for (String name : List.of("TERM", "INT")) {
        signal
            .getMethod("handle", signal, handlerType)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      // Signals then end the process abruptly, which the pipeline survives as it does a crash.
    }
  }
}
