package dev.armature.runtime.device;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.runtime.state.ControllerMemory;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The records of all shafts, also of those whose controller is closed just now. */
public final class ShaftRecords {
  private final LongSupplier clock;

  /** By the memory of their board, which follows it through a rename, and then by their name. */
  private final Map<ControllerMemory, Map<String, ShaftRecord>> records = new WeakHashMap<>();

  /** By the id of each device that has been open. */
  private final Map<String, ShaftRecord> byDevice = new HashMap<>();

  public ShaftRecords(LongSupplier clock) {
    this.clock = clock;
  }

  ShaftRecord of(ControllerMemory board, String shaft) {
    return records
        .computeIfAbsent(board, unused -> new HashMap<>())
        .computeIfAbsent(shaft, unused -> new ShaftRecord(clock));
  }

  void noteDevice(String id, ShaftRecord record) {
    byDevice.put(id, record);
  }

  /** Notes a command for a device that is closed just now, so that a stop outlasts the gap. */
  public void noteWhileClosed(Client client, Command command, EmergencyLatch latch) {
    ShaftRecord record = byDevice.get(command.device());
    if (record != null) {
      record.note(client, command.action(), latch);
      if (command.action().verb().stops()) {
        record.markStopped("a stop by " + client);
      }
    }
  }

  public void endClaimsOf(Predicate<Client> clients) {
    all().forEach(each -> each.endClaimOf(clients));
  }

  public void endStreams() {
    all().forEach(each -> each.streams.end(client -> true));
  }

  private Stream<ShaftRecord> all() {
    return records.values().stream().flatMap(board -> board.values().stream());
  }
}
