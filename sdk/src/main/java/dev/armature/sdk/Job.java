package dev.armature.sdk;

import dev.armature.internal.gateway.Commissioning;
import java.util.List;
import java.util.Map;

/** A scan or a procedure that has been started. */
public final class Job {
  /**
   * A board that a scan found.
   *
   * @param description what the probe said of it
   * @param settings what its settings file needs
   */
  public record Found(String description, Map<String, String> settings) {}

  private final Commissioning tasks;
  private final long id;

  Job(Commissioning tasks, Commissioning.Task task) {
    this.tasks = tasks;
    this.id = task.id();
  }

  /** Returns what the person is told now. */
  public String message() {
    return tasks.task(id).message();
  }

  /** Waits until the person is told something that contains this text. */
  public void awaitMessage(String text) {
    Waits.until(
        () -> message().contains(text), () -> "Expected to hear '" + text + "', not: " + message());
  }

  /** Waits for a procedure to succeed, and returns its results. */
  public Map<String, Object> result() {
    return end(Commissioning.State.DONE).result();
  }

  /** Waits for a scan to succeed, and returns the boards. */
  public List<Found> found() {
    return end(Commissioning.State.DONE).found().stream()
        .map(board -> new Found(board.description(), board.settings()))
        .toList();
  }

  /** Waits for it to fail, and returns why. */
  public String failure() {
    return end(Commissioning.State.FAILED).message();
  }

  /** Cancels it, and waits until it is over. */
  public void cancel() {
    tasks.cancel(id);
    end();
  }

  private Commissioning.Task end(Commissioning.State expected) {
    Commissioning.Task task = end();
    if (task.state() != expected) {
      throw new AssertionError(
          "%s ended %s, not %s: %s".formatted(task.name(), task.state(), expected, task.message()));
    }
    return task;
  }

  private Commissioning.Task end() {
    Waits.until(
        () -> tasks.task(id).state() != Commissioning.State.RUNNING,
        () -> "It is still running: " + message());
    return tasks.task(id);
  }
}
