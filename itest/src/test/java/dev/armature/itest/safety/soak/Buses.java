package dev.armature.itest.safety.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** All the buses, with a thread for each and one more that watches their shafts. */
final class Buses implements AutoCloseable {
  final List<BusRounds> all;
  final List<WatchedShaft> shafts;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<String> failures = new ConcurrentLinkedQueue<>();

  Buses(List<BusRounds> all) {
    this.all = all;
    this.shafts = all.stream().flatMap(each -> each.bus.shafts.stream()).toList();
    threads.execute(this::watch);
  }

  /** Returns whether a shaft has done wrong, or a bus has waited in vain. */
  boolean hasFailed() {
    return !failures.isEmpty() || shafts.stream().anyMatch(each -> each.violation().isPresent());
  }

  /** Does a job on every bus at once. Throws if anything has failed, with the events before it. */
  void inParallel(Consumer<BusRounds> job) {
    all.stream()
        .map(each -> CompletableFuture.runAsync(() -> run(job, each), threads))
        .toList()
        .forEach(CompletableFuture::join);
    if (!failures.isEmpty()) {
      throw new IllegalStateException(String.join("\n\n", failures));
    }
  }

  @Override
  public void close() {
    threads.shutdown();
  }

  private void run(Consumer<BusRounds> job, BusRounds rounds) {
    List<String> problems = new ArrayList<>();
    try {
      job.accept(rounds);
    } catch (RuntimeException e) {
      e.printStackTrace();
      problems.add(e.toString());
    }
    rounds.bus.shafts.forEach(shaft -> shaft.violation().ifPresent(problems::add));
    if (!problems.isEmpty()) {
      failures.add(problems + "\n" + rounds.bus.describe());
    }
  }

  private void watch() {
    while (!threads.isShutdown()) {
      shafts.forEach(WatchedShaft::look);
      Waits.pause(4);
    }
  }
}
