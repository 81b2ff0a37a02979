package dev.armature.itest.safety.soak;

import dev.armature.api.Measurement;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.DeviceView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** Holds the positions that the gateway shows as sure against the resting shafts of one bus. */
final class PositionCheck {
  /** A board's reset may take some polls to show. Counted in the time of the readings. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final TestBus bus;
  private final Clients clients;
  private int compared;

  PositionCheck(TestBus bus, Clients clients) {
    this.bus = bus;
    this.clients = clients;
  }

  /** Returns how many sure positions were right. */
  int compared() {
    return compared;
  }

  /** Checks each counted shaft, and then resets or homes most of those that are in doubt. */
  void checkAndRestore() {
    for (WatchedShaft shaft : bus.shafts) {
      boolean restores = !bus.dice.oneIn(4);
      long position = bus.dice.nextInt(-50, 50);
      counter(shaft)
          .filter(device -> !isSure(shaft, device) && restores)
          .ifPresent(device -> restore(shaft, device, position));
    }
  }

  private Optional<String> counter(WatchedShaft shaft) {
    List<String> ids =
        List.of(shaft.device(), shaft.board.device(shaft.channel().replace("motor", "encoder")));
    return bus.devices().stream()
        .filter(each -> ids.contains(each.id()) && each.abilities().contains("reset"))
        .map(DeviceView::id)
        .findFirst();
  }

  private boolean isSure(WatchedShaft shaft, String device) {
    Waits.until(shaft + " to stand still", () -> shaft.now().speed() == 0);
    Instant deadline = Instant.now().plus(GRACE);
    Predicate<Measurement> isWrong =
        shown -> shown.quality() != Quality.INEXACT && !shaft.isAt(shown.value());
    Waits.until(
        "a new reading of " + device,
        () -> !isWrong.test(position(device)) || reading(device).at().isAfter(deadline));
    Measurement shown = position(device);
    if (isWrong.test(shown)) {
      shaft.report("is at %s, but shown as %s".formatted(shaft.truePosition(), shown));
      return false;
    }
    boolean sure = shown.quality() != Quality.INEXACT;
    compared += sure ? 1 : 0;
    return sure;
  }

  private void restore(WatchedShaft shaft, String device, long position) {
    if (shaft.homes()) {
      shaft.allow();
      CompletableFuture<?> homed =
          clients
              .submit(Clients.OPERATOR, List.of(new Command(device, Action.HOME)))
              .thenCompose(receipts -> receipts.get(0).ending().orElseThrow());
      Waits.until("the homing of " + device, homed::isDone);
    } else {
      Waits.until(
          "the reset of " + device,
          () -> clients.confirm(Clients.OPERATOR, device, Action.reset(position)));
      shaft.wasReset(position);
    }
  }

  private Measurement position(String device) {
    return reading(device).get(Quantity.POSITION).orElseThrow();
  }

  private Reading reading(String device) {
    return bus.host.gateway().device(device).reading();
  }
}
