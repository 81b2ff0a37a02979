package dev.armature.simulator.supermodified;

import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.Reply;
import dev.armature.simulator.SerialBoard;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.supermodified.NodeReceiver.Packet;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A SuperModified with its motor. Where the data sheet is silent it assumes the worst: while an
 * error stands it obeys no stop and no broadcast, and no stop empties its buffer.
 */
public final class SuperModifiedBoard implements SerialBoard {
  private static final Duration TURNAROUND = Duration.ofNanos(300_000);
  private static final Duration EEPROM_WRITE = Duration.ofMillis(100);
  private static final Duration REACTIONS_WRITE = Duration.ofMillis(600);

  private static final String STALL = "motor.stall";
  private static final String OVER_CURRENT = "motor.over-current";
  private static final String ENCODER = "encoder.unplugged";
  private static final String GLITCH = "line-glitch";
  private static final String OLD_FIRMWARE = "old-firmware";
  private static final String INPUTS_HIGH = "inputs-high";

  private final NodeReceiver receiver = new NodeReceiver(this::accepts);

  /** Follows all of the host's frames, only to tell their data from bytes at another speed. */
  private final NodeReceiver hostFrames = new NodeReceiver(to -> true);

  private final Set<String> switches = new HashSet<>();
  private final Eeprom eeprom;
  private final ControlledShaft axis;
  private final NodeFirmware firmware;

  private ShaftMounting mounting;
  private int id;
  private int baud;

  SuperModifiedBoard(int id, int baud, ShaftMounting mounting, long now) {
    this.id = id;
    this.baud = baud;
    this.mounting = mounting;
    this.eeprom = new Eeprom(id, baud);
    this.axis = new ControlledShaft(mounting.topSpeed(), now);
    this.firmware = new NodeFirmware(eeprom, axis);
  }

  /** Makes it detect an error of this code, and react as it is set to. */
  public void raise(int code, long now) {
    advance(now);
    firmware.raise(code);
  }

  /** Turns the shaft by hand. */
  public void turn(long ticks, long now) {
    advance(now);
    axis.push((double) ticks);
  }

  /** Returns the codes of the errors that stand. */
  public List<Integer> errors() {
    return List.copyOf(firmware.errors());
  }

  /** Returns how often its EEPROM has been written. */
  public int eepromWrites() {
    return eeprom.writes();
  }

  /** Returns how many relative moves it has started. */
  public int relativeMoves() {
    return firmware.relativeMoves();
  }

  /** Returns whether a set-point waits for Do Move. */
  public boolean hasBufferedSetPoint() {
    return firmware.hasBuffer();
  }

  @Override
  public int address() {
    return id;
  }

  @Override
  public int baud() {
    return baud;
  }

  /** Takes on the new motor and sweep, so that the node keeps its EEPROM and its position. */
  @Override
  public boolean fits(BoardSettings settings) {
    mounting = ShaftMounting.of(settings);
    axis.setTopSpeed(mounting.topSpeed());
    return SerialBoard.super.fits(settings);
  }

  @Override
  public Map<String, Shaft> shafts(long now) {
    advance(now);
    return Map.of("motor", axis.shaft(), "servo", mounting.asServo(axis.shaft()));
  }

  @Override
  public void powerCycle(long now) {
    advance(now);
    id = (int) eeprom.number(Eeprom.NODE_ID);
    baud = (int) eeprom.number(Eeprom.BAUD);
    receiver.clear();
    firmware.boot();
  }

  @Override
  public Map<String, String> faults() {
    return Map.of(
        STALL, "the shaft is jammed, which a driven motor reports as error 01",
        OVER_CURRENT, "a driven motor draws too much, and reports error 04",
        ENCODER, "the encoder cannot be read: error 05, again after each reset",
        GLITCH, "one framing error, 32",
        OLD_FIRMWARE, "32-bit positions, other error codes, and no Reset Errors",
        INPUTS_HIGH, "5 V on the three digital pins");
  }

  @Override
  public void setFault(String name, boolean on, long now) {
    advance(now);
    if (on) {
      switches.add(name);
    } else {
      switches.remove(name);
    }
    if (on && name.equals(GLITCH)) {
      firmware.raise(0x32);
    }
    axis.setJammed(switches.contains(STALL));
    firmware.setOld(switches.contains(OLD_FIRMWARE));
    firmware.setInputs(switches.contains(INPUTS_HIGH) ? 0b111 : 0);
  }

  @Override
  public Optional<Reply> receive(int value, long now) {
    expire(now);
    hostFrames.expire(now);
    // Bytes at another speed arrive as these, and a UART would find no stop bit after them.
    if (hostFrames.isIdle() && (value & 0xF9) == 0xF8) {
      raise(0x32, now);
    }
    hostFrames.take(value, now);
    return receiver.take(value, now).flatMap(packet -> handle(packet, now));
  }

  @Override
  public void overhear(byte[] reply, long now) {
    expire(now);
    for (byte value : reply) {
      receiver.take(value & 0xFF, now).ifPresent(packet -> handle(packet, now));
    }
  }

  private boolean accepts(int to) {
    return to == 0 || ((to ^ id) & firmware.mask()) == 0;
  }

  private Optional<Reply> handle(Packet packet, long now) {
    boolean get = packet.command() >= 100 && packet.command() < 200;
    if (get && packet.to() != id && packet.to() != 0) {
      return Optional.empty();
    }
    advance(now);
    int writes = eeprom.writes();
    if (!packet.sound()) {
      firmware.raise(0x41);
    }
    int[] data = packet.sound() ? firmware.execute(packet) : new int[0];
    if (packet.to() != id) {
      return Optional.empty();
    }
    if (!firmware.errors().isEmpty()) {
      return Optional.of(reply(packet.from(), 0xFA, firmware.reportErrors(), TURNAROUND));
    }
    Duration writing = packet.command() == Eeprom.REACTIONS ? REACTIONS_WRITE : EEPROM_WRITE;
    return Optional.of(
        reply(
            packet.from(),
            packet.command(),
            data,
            eeprom.writes() == writes ? TURNAROUND : writing));
  }

  private Reply reply(int to, int command, int[] data, Duration delay) {
    byte[] frame = new byte[7 + data.length];
    int[] head = {0x55, 0xAA, to, id, command, data.length};
    int last = frame.length - 1;
    for (int i = 0; i < last; i++) {
      frame[i] = (byte) (i < head.length ? head[i] : data[i - head.length]);
      frame[last] = (byte) (i < 4 ? 0 : frame[last] ^ frame[i]);
    }
    return new Reply(frame, delay);
  }

  private void expire(long now) {
    receiver
        .expire(now)
        .ifPresent(
            then -> {
              axis.advance(then);
              firmware.raise(0x36);
            });
  }

  private void advance(long now) {
    if (axis.isDriven() && switches.contains(STALL)) {
      firmware.raise(0x01);
    }
    if (axis.isDriven() && switches.contains(OVER_CURRENT)) {
      firmware.raise(0x04);
    }
    if (switches.contains(ENCODER)) {
      firmware.raise(0x05);
    }
    expire(now);
    axis.advance(now);
  }
}
