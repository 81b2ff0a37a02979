package dev.armature.launcher.cli;

import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Calls on threads of their own, so that a slow one holds up no stop. */
public final class BackgroundCalls {
  private BackgroundCalls() {}

  public static <T> CompletableFuture<T> start(Supplier<T> call) {
    return CompletableFuture.supplyAsync(call, task -> new Thread(task).start());
  }

  /** Waits for a while, and returns whether the future is done, however it went. */
  public static boolean await(CompletableFuture<?> future, Duration time) {
    try {
      future.get(time.toNanos(), TimeUnit.NANOSECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return future.isDone();
    } catch (InterruptedException e) {
      throw new IllegalStateException("Nothing interrupts a command's threads", e);
    }
  }

  /** Waits for the result, and throws a failure as the call threw it. */
  public static <T> T result(CompletableFuture<T> future) {
    return result(future, "The command failed");
  }

  /** Turns a bug into a failure too, so that the caller still stops what it can, and reports it. */
  private static <T> T result(CompletableFuture<T> future, String what) {
    try {
      return future.join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (cause instanceof Failure failure) {
        throw failure;
      }
      String place =
          Stream.of(cause.getStackTrace())
              .filter(frame -> frame.getClassName().startsWith("dev.armature."))
              .findFirst()
              .map(frame -> " at " + frame)
              .orElse("");
      throw new Failure(
          Exit.FAILED,
          "%s through a defect in Armature (%s%s). Please report it."
              .formatted(what, cause, place));
    }
  }

  /** Makes all the calls at once, and returns the results of those that succeed. */
  public static <S, T> List<T> each(
      List<S> subjects, Function<S, T> call, Consumer<Failure> failed) {
    var calls = subjects.stream().map(each -> start(() -> call.apply(each))).toList();
    List<T> results = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      try {
        results.add(result(calls.get(i), "The command failed for " + subjects.get(i)));
      } catch (Failure e) {
        failed.accept(e);
      }
    }
    return results;
  }

  /** Throws one failure that combines their messages, if there are any. */
  public static void throwAll(List<Failure> failures) {
    if (!failures.isEmpty()) {
      throw failures.stream()
          .reduce(
              (all, next) -> all.detail().contains(next.detail()) ? all : all.and(next.detail()))
          .orElseThrow();
    }
  }
}
