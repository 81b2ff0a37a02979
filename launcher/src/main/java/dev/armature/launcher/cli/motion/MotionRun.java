package dev.armature.launcher.cli.motion;

import dev.armature.internal.gateway.Verb;
import dev.armature.launcher.cli.BackgroundCalls;
import dev.armature.launcher.cli.Interruption;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Motion in the foreground, which lasts only while this process keeps it alive.
 *
 * <p>One thread sends the command, a second sends the keep-alives, and the caller's does nothing
 * but wait and stop. So no slow answer stands between Ctrl-C and the stop.
 */
final class MotionRun {
  private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofMillis(200);
  private static final Duration LONGEST_OVERTAKING = Duration.ofSeconds(10);
  private static final Duration NO_TIMEOUT = Duration.ZERO;

  /**
   * What to run.
   *
   * @param send sends the command, with the time-out in it
   * @param devices names the devices that it moves, as far as that is known yet
   * @param openEnded whether it goes on until it is stopped
   */
  record Plan(Supplier<JsonValue> send, Supplier<List<String>> devices, boolean openEnded) {}

  private final ApiClient api;
  private final Printer out;
  private final Plan plan;
  private final Duration timeout;
  private final Optional<Duration> limit;

  /** The devices whose motion may still be ours. */
  private final Set<String> running = ConcurrentHashMap.newKeySet();

  private final CompletableFuture<Void> finished = new CompletableFuture<>();

  MotionRun(ApiClient api, Printer out, Plan plan, Duration timeout, Optional<Duration> limit) {
    this.api = api;
    this.out = out;
    this.plan = plan;
    this.timeout = timeout;
    this.limit = limit;
  }

  /** Returns the command's answer once the motion has ended as it was meant to, or else fails. */
  JsonValue run() {
    CompletableFuture<Exit> signal = Interruption.listen();
    CompletableFuture<JsonValue> answer = BackgroundCalls.start(plan.send());
    CompletableFuture<JsonValue> followed = BackgroundCalls.start(() -> follow(answer));
    CompletableFuture.anyOf(signal, followed).handle((first, failure) -> true).join();
    finished.complete(null);
    if (signal.isDone()) {
      throw interrupted(answer);
    }
    JsonValue result;
    try {
      result = BackgroundCalls.result(followed);
    } catch (Failure failure) {
      throw afterStoppingTheRest(failure);
    }
    stop(List.copyOf(running));
    return result;
  }

  /** Starts motion that has no time-out. Stops it again on Ctrl-C, or if the answer is lost. */
  static JsonValue leaveRunning(ApiClient api, Printer out, Plan plan) {
    return new MotionRun(api, out, plan, NO_TIMEOUT, Optional.empty()).start();
  }

  private JsonValue start() {
    CompletableFuture<Exit> signal = Interruption.listen();
    CompletableFuture<JsonValue> answer = BackgroundCalls.start(plan.send());
    CompletableFuture.anyOf(signal, answer).handle((first, failure) -> true).join();
    if (signal.isDone()) {
      throw interrupted(answer);
    }
    try {
      return BackgroundCalls.result(answer);
    } catch (Failure failure) {
      throw failure.exit() == Exit.NO_GATEWAY ? afterLostAnswer(failure) : failure;
    }
  }

  /** The command may have arrived all the same, and no time-out would end it. */
  private Failure afterLostAnswer(Failure failure) {
    try {
      stop(plan.devices().get());
      return failure.and("A stop was sent, in case the command had arrived.");
    } catch (Failure also) {
      return failure.and(timeoutNote());
    }
  }

  /** Repeats the stop until the command is answered, because a stop can overtake the command. */
  private Failure interrupted(CompletableFuture<JsonValue> answer) {
    long began = System.nanoTime();
    Set<String> stopped = new LinkedHashSet<>();
    while (true) {
      boolean answered = answer.isDone();
      try {
        List<String> devices = plan.devices().get();
        stop(devices);
        stopped.addAll(devices);
      } catch (Failure failure) {
        // If the command is still unanswered, the loop sends another stop anyway.
        if (answered) {
          throw failure;
        }
      }
      if (answered
          || (BackgroundCalls.await(answer, KEEP_ALIVE_INTERVAL) && endedEverywhere(answer))) {
        return Interruption.failure(
            stopped.isEmpty() ? "Interrupted." : "Stopped " + String.join(", ", stopped) + ".");
      }
      if (!answer.isDone() && System.nanoTime() - began > LONGEST_OVERTAKING.toNanos()) {
        return Interruption.failure(
            "The command is unanswered, and may yet arrive. " + timeoutNote());
      }
    }
  }

  private static boolean endedEverywhere(CompletableFuture<JsonValue> answer) {
    if (answer.isCompletedExceptionally()) {
      return false;
    }
    List<JsonValue> devices = answer.join().items();
    return !devices.isEmpty() && devices.stream().allMatch(device -> device.has("outcome"));
  }

  /** Stops the other devices when one fails, so that one wheel does not run on alone. */
  private Failure afterStoppingTheRest(Failure failure) {
    if (failure.exit() == Exit.NO_GATEWAY) {
      return failure.and(timeoutNote());
    }
    List<String> rest = running.stream().sorted().toList();
    try {
      stop(rest);
      return rest.isEmpty() ? failure : failure.and("Stopped " + String.join(", ", rest) + ".");
    } catch (Failure also) {
      return failure.and(also.detail());
    }
  }

  private void stop(List<String> devices) {
    List<Failure> failures = new ArrayList<>();
    BackgroundCalls.each(
        devices,
        id -> api.send(id, Verb.STOP),
        failure ->
            failures.add(failure.exit() == Exit.NO_GATEWAY ? failure.and(timeoutNote()) : failure));
    BackgroundCalls.throwAll(failures);
  }

  private String timeoutNote() {
    return timeout.equals(NO_TIMEOUT)
        ? "The motion has no time-out, and may be running. Run 'armature stop', or CUT THE MOTORS' POWER."
        : "With no keep-alive, it ends the motion after " + timeout.toMillis() + " ms.";
  }

  private JsonValue follow(CompletableFuture<JsonValue> answer) {
    Duration interval = shorter(KEEP_ALIVE_INTERVAL, timeout.dividedBy(4));
    Set<String> arrived = new HashSet<>();
    while (!BackgroundCalls.await(answer, interval) && !finished.isDone()) {
      keepAliveUnanswered(arrived);
    }
    running.clear();
    JsonValue result = BackgroundCalls.result(answer);
    long began = System.nanoTime();
    running.addAll(plan.devices().get());
    settleOutcomes(result);
    if (plan.openEnded() && !running.isEmpty() && !finished.isDone()) {
      out.note(
          limit.isPresent() ? "Running. Ctrl-C stops it sooner." : "Running. Ctrl-C stops it.");
    }
    while (!running.isEmpty()) {
      running.forEach(this::keepAliveOrSettle);
      Duration left = limit.map(all -> all.minusNanos(System.nanoTime() - began)).orElse(interval);
      if (running.isEmpty()
          || BackgroundCalls.await(finished, shorter(left, interval))
          || left.compareTo(interval) < 0) {
        break;
      }
    }
    return result;
  }

  /**
   * Moves are answered when the last has ended. Until then a refused keep-alive may mean "not
   * begun", so it is looked into only once the gateway has taken one for any of the devices.
   */
  private void keepAliveUnanswered(Set<String> arrived) {
    Map<String, Failure> refusals = new LinkedHashMap<>();
    for (String device : plan.devices().get()) {
      Optional<Failure> refusal = keepAlive(device);
      if (refusal.isEmpty()) {
        running.add(device);
      } else if (!running.isEmpty() && !arrived.contains(device)) {
        running.remove(device);
        refusals.put(device, refusal.get());
      }
    }
    // If nothing runs any more, the answer comes next, and it gives the outcomes.
    if (!running.isEmpty()) {
      refusals.forEach(this::settle);
      arrived.addAll(refusals.keySet());
    }
  }

  private void settleOutcomes(JsonValue result) {
    List<JsonValue> ended =
        result.items().stream().filter(device -> device.has("outcome")).toList();
    ended.forEach(device -> running.remove(device.text("id")));
    for (JsonValue device : ended) {
      if (!device.text("outcome").equals("arrived")) {
        throw MotionEndings.ofMove(api, device);
      }
    }
  }

  private void keepAliveOrSettle(String device) {
    keepAlive(device).ifPresent(refusal -> settle(device, refusal));
  }

  /** Handles a refused keep-alive: fails unless the device's motion ended by itself. */
  private void settle(String device, Failure refusal) {
    running.remove(device);
    Optional<Failure> early = MotionEndings.of(api, device, refusal, plan.openEnded());
    if (early.isPresent()) {
      throw early.get();
    }
  }

  /** Returns the gateway's refusal, if the device has no motion of ours. */
  private Optional<Failure> keepAlive(String device) {
    try {
      api.send(device, Verb.KEEPALIVE);
      return Optional.empty();
    } catch (Failure failure) {
      if (failure.exit() == Exit.NO_GATEWAY || failure.code().equals("busy")) {
        throw failure;
      }
      return Optional.of(failure);
    }
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
