package dev.armature.simulator.gertbot;

import dev.armature.simulator.gertbot.GertbotReceiver.Request;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** What a Gertbot does with whole requests. */
final class GertbotFirmware {
  static final List<Integer> BAUDS = List.of(19200, 38400, 57600, 115200, 230400);
  private static final int[] SILENCE = {};

  final List<GertbotChannel> bridges;
  final ExpansionHeader header = new ExpansionHeader(this::error);
  final DccQueue rails = new DccQueue(this::error);

  private final FirmwareQuirks quirks;
  private final int address;
  private final Deque<Integer> errors = new ArrayDeque<>();
  private int baud;
  private boolean syncMode;
  private boolean attention;
  private boolean halted;
  private boolean haltSeen;

  GertbotFirmware(FirmwareQuirks quirks, int address, int baud, long now) {
    this.quirks = quirks;
    this.address = address;
    this.baud = baud;
    this.bridges =
        Stream.generate(() -> new GertbotChannel(quirks, this::error, now)).limit(4).toList();
  }

  int baud() {
    return baud;
  }

  boolean inSyncMode() {
    return syncMode;
  }

  void advance(long now) {
    bridges.forEach(bridge -> bridge.advance(now));
  }

  void boot(int firstBaud, long now) {
    bridges.forEach(bridge -> bridge.forgetAll(now));
    header.forgetAll();
    rails.forgetAll();
    errors.clear();
    baud = firstBaud;
    syncMode = false;
    attention = false;
    haltSeen = halted;
  }

  /** Queues an error. The last sixteen are kept, and the newest is read first. */
  void error(int code) {
    errors.addFirst(code);
    if (errors.size() > 16) {
      errors.removeLast();
    }
  }

  void setHalt(boolean active) {
    if (active && !halted) {
      haltSeen = true;
      error(0x1A);
      bridges.forEach(GertbotChannel::cut);
    }
    halted = active;
  }

  /** Trips each overloaded bridge that carries current. */
  void protect() {
    for (int channel = 0; channel < 4; channel++) {
      if (!isTripping(channel) || bridges.get(channel).reaction == 0) {
        continue;
      }
      int reaction = bridges.get(channel).reaction;
      error(0x1B + channel);
      for (int other = 0; other < 4; other++) {
        if (reaction >= 3
            || other == owner(channel)
            || (reaction == 2 && other / 2 == channel / 2)) {
          bridges.get(other).cut();
        }
      }
      if (reaction >= 4 && !halted) {
        setHalt(true);
        setHalt(false);
      }
    }
  }

  private boolean isTripping(int channel) {
    GertbotChannel owner = bridges.get(owner(channel));
    return bridges.get(channel).overloaded
        && (owner.direction() != 0 || owner.mode() == GertbotChannel.DCC);
  }

  /** Returns the channel whose commands drive this one: for a stepper, the even one. */
  private int owner(int channel) {
    return bridges.get(channel & 2).isStepper() ? channel & 2 : channel;
  }

  /** Carries out a request, and returns the data of its reply, if it has one. */
  int[] execute(Request request, long now) {
    int first = request.length() == 0 ? -1 : request.u8(0);
    switch (request.op()) {
      case GertbotReceiver.GARBLED -> {
        if (first < 0 || first / 4 == address) {
          error(0x19);
        }
      }
      case 0x0A, 0x15, 0x17, 0x22 -> broadcast(request, now);
      case 0xA1, 0xA4 -> {
        for (int channel = 0; channel < 4 && address < request.length(); channel++) {
          bridges.get(channel).direct(request.u8(address) >> (2 * channel), halted, now);
        }
      }
      default -> {
        if (first / 4 == address) {
          int[] data = read(request.op(), first % 4);
          if (data.length == 0) {
            write(request, first % 4, now);
          }
          return data;
        }
      }
    }
    return SILENCE;
  }

  private void broadcast(Request request, long now) {
    switch (request.op() << 8 | request.u8(0)) {
      case 0x0A81 -> bridges.forEach(GertbotChannel::stop);
      case 0x1781 -> bridges.forEach(GertbotChannel::cut);
      case 0x1518 -> {
        for (GertbotChannel bridge : bridges) {
          if (bridge.putOff != null) {
            bridge.go(bridge.putOff, halted, now);
            bridge.putOff = null;
          }
        }
      }
      case 0x2218 -> {
        if (request.u8(1) == 0x81 && request.u8(2) < BAUDS.size()) {
          baud = BAUDS.get(request.u8(2));
        } else {
          error(0x19);
        }
      }
      default -> error(0x19);
    }
  }

  private void write(Request request, int channel, long now) {
    GertbotChannel bridge = bridges.get(channel);
    switch (request.op()) {
      case 0x01 -> setMode(channel, request.u8(1), now);
      case 0x06, 0x08, 0x25 -> {
        if (syncMode && (request.op() != 0x25 || quirks.release() >= 6)) {
          bridge.putOff = request;
        } else {
          bridge.go(request, halted, now);
        }
      }
      case 0x0B, 0x0C, 0x0F, 0x10, 0x11 -> header.set(request, takenPins());
      case 0x12 -> {
        syncMode = (request.u8(3) & 1) != 0;
        attention = (request.u8(3) >> 1 & 7) == 1;
        for (int each = 0; each < 4; each++) {
          bridges.get(each).reaction = request.u16(2) >> (4 + 3 * each) & 7;
        }
      }
      case 0x19 ->
          rails.send(request, pack(1, each -> each.mode() == GertbotChannel.DCC ? 1 : 0), now);
      case 0x1A -> rails.configure(request);
      default -> bridge.set(request, now);
    }
  }

  private void setMode(int channel, int mode, long now) {
    boolean stepper = (mode & ~0x11) == 8;
    boolean known =
        stepper
            ? channel % 2 == 0
            : mode <= (quirks.release() >= 7 ? GertbotChannel.SERVO : GertbotChannel.DCC);
    if (!known || owner(channel) != channel) {
      error(0x03);
      return;
    }
    bridges.get(channel).setMode(mode, now);
    if (stepper) {
      bridges.get(channel + 1).setMode(GertbotChannel.OFF, now);
      bridges.get(channel + 1).endStops.configure(0, 0, 0);
    }
  }

  private int[] read(int op, int channel) {
    GertbotChannel bridge = bridges.get(channel);
    return switch (op) {
      case 0x03 -> new int[] {0, signals(), pack(2, GertbotFirmware::activeEndStops)};
      case 0x07 -> new int[] {0, errors.isEmpty() ? 0 : errors.removeFirst()};
      case 0x0D -> {
        int value = header.adc(channel);
        yield new int[] {value >> 8, value};
      }
      case 0x0E -> {
        int levels = header.read(0xFF00 | pack(2, GertbotFirmware::endStopLevels), takenPins());
        yield new int[] {0, levels >> 8, levels};
      }
      case 0x13 -> new int[] {2, quirks.release()};
      case 0x14 -> bridge.status();
      case 0x16 -> {
        int flags = (haltSeen ? 1 : 0) | (errors.isEmpty() ? 0 : 2);
        haltSeen = halted;
        yield new int[] {flags};
      }
      case 0x18 -> header.setUp(takenPins());
      case 0x1B -> bridge.setUp();
      case 0x1C -> {
        int missed = bridge.isStepper() ? bridge.stepper.missed() : 0;
        yield new int[] {missed >> 16, missed >> 8, missed, 0, 0, 0};
      }
      case 0x24 -> {
        int count = bridge.brushed.count();
        int lost = bridge.brushed.errors();
        yield new int[] {count >> 16, count >> 8, count, lost >> 8, lost};
      }
      default -> SILENCE;
    };
  }

  private int signals() {
    boolean low = attention && bridges.stream().anyMatch(bridge -> bridge.stepper.direction() != 0);
    int bits = (low ? 0 : 0x20) | (halted ? 0x10 : 0);
    for (int channel = 0; channel < 4; channel++) {
      bits |= isTripping(channel) ? 1 << channel : 0;
    }
    return bits;
  }

  private int takenPins() {
    return pack(2, bridge -> bridge.brushed.isCounting() ? 3 : bridge.endStops.bits() & 3);
  }

  private static int activeEndStops(GertbotChannel bridge) {
    double position = bridge.motorShaft().position();
    return (bridge.endStops.isActive(0, position) ? 1 : 0)
        | (bridge.endStops.isActive(1, position) ? 2 : 0);
  }

  private static int endStopLevels(GertbotChannel bridge) {
    double position = bridge.motorShaft().position();
    return (bridge.endStops.isHigh(0, position) ? 1 : 0)
        | (bridge.endStops.isHigh(1, position) ? 2 : 0);
  }

  /** Packs so many bits for each channel, with channel 0 the lowest. */
  private int pack(int width, ToIntFunction<GertbotChannel> bits) {
    int all = 0;
    for (int channel = 0; channel < 4; channel++) {
      all |= bits.applyAsInt(bridges.get(channel)) << (width * channel);
    }
    return all;
  }
}
