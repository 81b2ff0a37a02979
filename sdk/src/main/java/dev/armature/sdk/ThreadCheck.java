package dev.armature.sdk;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Runs a driver in a thread group of its own, to find any thread that it leaves behind. */
final class ThreadCheck {
  private ThreadCheck() {}

  static void threads(DriverUnderTest subject) {
    ThreadGroup group = new ThreadGroup("conformance");
    CompletableFuture<Void> life =
        CompletableFuture.runAsync(
            () -> subject.check(RawFrameChecks::busySession),
            task -> new Thread(group, task, "armature-conformance").start());
    Waits.result(life);
    Waits.until(
        subject.waitLimit(),
        () -> alive(group).isEmpty(),
        () -> "After the controller was closed, these threads live on: " + alive(group) + ".");
  }

  private static List<String> alive(ThreadGroup group) {
    Thread[] threads = new Thread[2 * group.activeCount() + 1];
    return Stream.of(threads).limit(group.enumerate(threads)).map(Thread::getName).toList();
  }
}
