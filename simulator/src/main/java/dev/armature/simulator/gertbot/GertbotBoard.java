package dev.armature.simulator.gertbot;

import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.Reply;
import dev.armature.simulator.SerialBoard;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.gertbot.GertbotReceiver.Request;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A Gertbot with its motors and switches. The settings say what is wired to it; its modes come from
 * the host alone. Each board has a HALT line of its own.
 */
public final class GertbotBoard implements SerialBoard {
  private static final Duration TURNAROUND = Duration.ofNanos(200_000);
  private static final List<String> SIDES = List.of("A", "B");

  /**
   * Where the end-stops that the settings name are, either side of the start, in steps or ticks.
   */
  private static final int TRAVEL = 2000;

  private final FirmwareQuirks quirks;
  private final int address;
  private final int firstBaud;
  private final List<String> wiring;
  private final GertbotFirmware firmware;
  private GertbotReceiver receiver;
  private byte[] reply = {};
  private int fillersOwed;

  GertbotBoard(BoardSettings settings, long now) {
    quirks = FirmwareQuirks.of(settings);
    address = settings.integer("address", 3);
    firstBaud = settings.integer("baud", 57600);
    if (address < 0 || address > 3 || !GertbotFirmware.BAUDS.contains(firstBaud)) {
      throw new IllegalArgumentException(
          "A Gertbot has an address from 0 to 3, and a baud of " + GertbotFirmware.BAUDS);
    }
    wiring = wiring(settings);
    firmware = new GertbotFirmware(quirks, address, firstBaud, now);
    receiver = new GertbotReceiver(quirks);
    for (int channel = 0; channel < 4; channel++) {
      for (int side = 0; side < 2; side++) {
        String key = motorName(channel) + ".endStop" + SIDES.get(side);
        String polarity = settings.text(key, "off");
        EndStopSwitches endStops = firmware.bridges.get(channel).endStops;
        endStops.wire(side, polarity.equals("active-high"));
        if (!polarity.equals("off")) {
          endStops.place(side, settings.number(key + "At", side == 0 ? TRAVEL : -TRAVEL));
        }
      }
    }
  }

  /** Returns for each channel its mode and the polarities of its switches. */
  private static List<String> wiring(BoardSettings settings) {
    return IntStream.range(0, 4)
        .mapToObj(
            channel -> {
              String mode = settings.text("channel" + channel, "off");
              String prefix = (mode.equals("stepper") ? "stepper" : "motor") + channel + ".endStop";
              return mode
                  + " "
                  + settings.text(prefix + "A", "off")
                  + " "
                  + settings.text(prefix + "B", "off");
            })
        .toList();
  }

  /** Moves a channel's end-stop A (direction 1) or B (-1) to a position of the shaft. */
  public void placeEndStop(int channel, int direction, double position, long now) {
    firmware.advance(now);
    firmware.bridges.get(channel).endStops.place(EndStopSwitches.side(direction), position);
  }

  /** Moves an encoder's counter on as if its shaft had turned so far. */
  public void addTicks(int channel, long ticks, long now) {
    firmware.advance(now);
    firmware.bridges.get(channel).brushed.addTicks(ticks);
  }

  public boolean inSyncMode() {
    return firmware.inSyncMode();
  }

  /** Returns whether a channel is in DCC mode, which powers its track. */
  public boolean powersTrack(int channel) {
    return firmware.bridges.get(channel).mode() == GertbotChannel.DCC;
  }

  /** Returns the width of a servo's pulses in microseconds, or 0 if there are none. */
  public double pulseMicros(int channel, long now) {
    return firmware.bridges.get(channel).servo.pulseMicros(now);
  }

  public ExpansionHeader header() {
    return firmware.header;
  }

  public DccQueue rails() {
    return firmware.rails;
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  public int baud() {
    return firmware.baud();
  }

  @Override
  public boolean fits(BoardSettings settings) {
    return SerialBoard.super.fits(settings) && wiring.equals(wiring(settings));
  }

  @Override
  public Optional<Reply> receive(int value, long now) {
    if (fillersOwed > 0 && value != 0x50) {
      fillersOwed = 0;
      firmware.error(0x12);
    }
    if (fillersOwed > 0) {
      fillersOwed--;
    } else if (!receiver.take(value).map(request -> execute(request, now)).orElse(false)) {
      return Optional.empty();
    }
    return fillersOwed == 0 ? Optional.of(new Reply(reply, TURNAROUND)) : Optional.empty();
  }

  /** Returns whether the request has a reply. */
  private boolean execute(Request request, long now) {
    firmware.advance(now);
    int[] data = firmware.execute(request, now);
    if (data.length == 0) {
      firmware.protect();
      return false;
    }
    reply = new byte[2 + data.length];
    reply[0] = (byte) request.u8(0);
    reply[1] = (byte) request.op();
    for (int i = 0; i < data.length; i++) {
      reply[2 + i] = (byte) data[i];
    }
    fillersOwed = quirks.needsFillers() ? reply.length - 1 : 0;
    return true;
  }

  @Override
  public Map<String, Shaft> shafts(long now) {
    firmware.advance(now);
    Map<String, Shaft> shafts = new LinkedHashMap<>();
    for (int channel = 0; channel < 4; channel++) {
      GertbotChannel bridge = firmware.bridges.get(channel);
      if (has(channel, "brushed-encoder")) {
        shafts.put("motor" + channel, bridge.brushed.shaft());
        shafts.put("encoder" + channel, bridge.brushed.shaft());
      } else if (has(channel, "brushed") || bridge.mode() == GertbotChannel.BRUSHED) {
        shafts.put("motor" + channel, bridge.brushed.shaft());
      }
      if (has(channel, "stepper") || bridge.isStepper()) {
        shafts.put("stepper" + channel, bridge.stepper.shaft());
      }
      if (has(channel, "servo") || bridge.mode() == GertbotChannel.SERVO) {
        shafts.put("servo" + channel, bridge.servo.shaft(now));
      }
    }
    return shafts;
  }

  @Override
  public void powerCycle(long now) {
    firmware.advance(now);
    firmware.boot(firstBaud, now);
    receiver = new GertbotReceiver(quirks);
    fillersOwed = 0;
  }

  @Override
  public Map<String, String> faults() {
    Map<String, String> faults = new LinkedHashMap<>();
    faults.put("halt", "The HALT line is pulled low.");
    for (int channel = 0; channel < 4; channel++) {
      if (has(channel, "off") || has(channel, "servo")) {
        continue;
      }
      String name = motorName(channel);
      faults.put(name + ".over-current", "The bridge trips whenever it drives.");
      if (has(channel, "brushed-encoder")) {
        faults.put("encoder" + channel + ".glitch", "The encoder makes one impossible transition.");
      } else if (!has(channel, "dcc")) {
        faults.put(name + ".end-stop-a", "End-stop A is held down.");
        faults.put(name + ".end-stop-b", "End-stop B is held down.");
      }
    }
    return faults;
  }

  @Override
  public void setFault(String name, boolean on, long now) {
    firmware.advance(now);
    int dot = name.indexOf('.');
    if (dot < 0) {
      firmware.setHalt(on);
      return;
    }
    GertbotChannel bridge = firmware.bridges.get(name.charAt(dot - 1) - '0');
    switch (name.substring(dot + 1)) {
      case "over-current" -> bridge.overloaded = on;
      case "end-stop-a" -> bridge.endStops.hold(0, on);
      case "end-stop-b" -> bridge.endStops.hold(1, on);
      default -> {
        if (on) {
          bridge.brushed.addError();
        }
      }
    }
    firmware.protect();
  }

  private boolean has(int channel, String mode) {
    return wiring.get(channel).startsWith(mode + " ");
  }

  private String motorName(int channel) {
    if (has(channel, "dcc")) {
      return "track" + channel;
    }
    return (has(channel, "stepper") ? "stepper" : "motor") + channel;
  }
}
