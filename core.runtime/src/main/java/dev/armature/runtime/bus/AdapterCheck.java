package dev.armature.runtime.bus;

import dev.armature.api.driver.BoardFaultException;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.link.Wiring;
import java.io.IOException;
import java.util.Map;

/**
 * Keeps a board's frames from an adapter that has taken over its port's name, as after a replug.
 */
final class AdapterCheck {
  private AdapterCheck() {}

  /**
   * Opens a bus's links for a board, unless they lead to another adapter. Called on the bus's
   * thread.
   */
  static void open(Bus bus, LiveBoard board) throws IOException {
    boolean wasOpen = bus.links.isOpen();
    check(bus, board);
    bus.links.open(board.endpoint);
    if (!wasOpen) {
      // An adapter that has only just been plugged in gets its lasting name a moment late.
      try {
        check(bus, board);
      } catch (BoardFaultException e) {
        bus.links.close();
        throw e;
      }
    }
  }

  private static void check(Bus bus, LiveBoard board) throws BoardFaultException {
    Map<String, String> own = board.memory.place().orElseThrow().lastingNames();
    Map<String, String> now = new Wiring(board.endpoint, bus.wiring().adapters()).lastingNames();
    if (own.isEmpty() && !now.isEmpty()) {
      board.memory.setLastingNames(now);
    }
    board.onWrongAdapter = !own.isEmpty() && !now.isEmpty() && !own.equals(now);
    if (board.onWrongAdapter) {
      throw new BoardFaultException(
          "%s is now another adapter, %s, and nothing is sent to it. %s was on %s. Put one of these two names in its settings."
              .formatted(
                  board.endpoint.location(),
                  String.join(", ", now.values()),
                  board.name(),
                  String.join(", ", own.values())));
    }
  }
}
