package dev.armature.runtime.ledger;

import dev.armature.api.driver.Controller;
import dev.armature.api.link.Endpoint;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusTask;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.link.Link;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to stop a board that has no controller: with raw frames, and through its driver if
 * there is one.
 */
final class OwedStopTask extends BusTask {
  private final OwedStop stop;
  private final Optional<Controller> controller;
  private final Terms terms;
  private final CompletableFuture<Optional<String>> result;
  private final boolean answersAgain;
  private final boolean othersOnline;

  /**
   * Makes the task. The result is empty once the stop is confirmed, and else says why it is not.
   */
  OwedStopTask(
      Bus bus,
      OwedStop stop,
      Optional<Controller> controller,
      Terms terms,
      CompletableFuture<Optional<String>> result) {
    super(bus, null);
    this.stop = stop;
    this.controller = controller;
    this.terms = terms;
    this.result = result;
    // A board is stopped before it comes online.
    this.answersAgain =
        bus.boards.stream()
            .anyMatch(board -> board.isOnline() && stop.place().hasAddressOf(board.endpoint));
    this.othersOnline = bus.boards.stream().anyMatch(LiveBoard::isOnline);
  }

  @Override
  protected void run() throws IOException {
    if (answersAgain) {
      return;
    }
    Link link = links();
    Endpoint endpoint = stop.place().lasting();
    if (!link.suits(endpoint) && othersOnline) {
      throw new IOException(
          "Its port is now in use with other settings, such as another baud rate.");
    }
    // Boards that are not online may expect other settings, or another adapter, when they open it.
    boolean borrowed = !link.suits(endpoint) || !link.isOpen();
    try {
      if (borrowed) {
        link.close();
      }
      link.open(endpoint);
      link.sendBlind(this, stop.allFrames());
      Controller opened =
          controller.orElseThrow(
              () ->
                  new IOException(
                      "It is sent raw stop frames, but only its driver could confirm them. Put the driver's jar in the deploy folder."));
      watch(() -> opened.stopAll(stop.mode()));
    } finally {
      if (borrowed) {
        link.close();
      }
    }
  }

  @Override
  protected void end(@Nullable Throwable failure) {
    runtime.lock.complete(
        result,
        Optional.ofNullable(failure)
            .map(
                each ->
                    each instanceof IOException
                        ? String.valueOf(each.getMessage())
                        : "Its driver failed: " + each));
  }

  @Override
  protected boolean yieldsTo(LiveShaft shaft, boolean urgent) {
    return urgent;
  }

  @Override
  public Terms terms() {
    return terms;
  }

  @Override
  public int attempts() {
    return 1;
  }
}
