package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Safeguard;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;

/** Names the bundles whose code blocks or has thrown. Thread-safe. */
final class BundleFaults implements Safeguard {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** It holds no bundle and no exception, since either would keep the bundle's classes loaded. */
  record Fault(long bundle, String name, String message) {
    static Fault of(Bundle bundle, String what) {
      return new Fault(
          bundle.getBundleId(),
          String.valueOf(bundle.getSymbolicName()),
          "The bundle %s %s %s".formatted(bundle.getSymbolicName(), bundle.getVersion(), what));
    }
  }

  private record Call(Bundle bundle, String doing, long since) {
    Fault fault() {
      return Fault.of(bundle, "blocks while " + doing + ". Ask its author for a mended jar.");
    }
  }

  private final Map<Object, Call> calls = new ConcurrentHashMap<>();
  private final Map<Long, Fault> thrown = new ConcurrentHashMap<>();
  private final Supplier<Stream<Fault>> ofDrivers;

  BundleFaults(Supplier<Stream<Fault>> ofDrivers) {
    this.ofDrivers = ofDrivers;
  }

  /** Notes that a bundle's code runs, until the result is run. */
  Runnable watch(Bundle bundle, String doing) {
    Object key = new Object();
    calls.put(key, new Call(bundle, doing, System.nanoTime()));
    return () -> calls.remove(key);
  }

  /** Runs a bundle's code, and passes on what it throws. */
  void run(Bundle bundle, String doing, Runnable code) {
    Runnable done = watch(bundle, doing);
    try {
      code.run();
    } catch (Throwable e) {
      if (bundle.getState() == Bundle.ACTIVE) {
        String what =
            "threw %s while %s. It is still called. Report this to its author with the log.";
        thrown.computeIfAbsent(
            bundle.getBundleId(),
            id -> Fault.of(bundle, what.formatted(e.getClass().getName(), doing)));
      }
      throw e;
    } finally {
      done.run();
    }
  }

  void stopped(long bundle) {
    thrown.remove(bundle);
  }

  Stream<Fault> all() {
    long now = System.nanoTime();
    Stream<Fault> blocked =
        calls.values().stream()
            .filter(each -> now - each.since() > PATIENCE.toNanos())
            .map(Call::fault);
    return Stream.concat(blocked, Stream.concat(thrown.values().stream(), ofDrivers.get()))
        .distinct();
  }

  @Override
  public List<Concern> concerns() {
    return all().map(each -> Concern.ofBundle(each.name(), each.message())).toList();
  }
}
