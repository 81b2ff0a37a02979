package dev.armature.simulator.motormindc;

import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.Reply;
import dev.armature.simulator.SerialBoard;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.motormindc.MotorMindCOutput.Controls;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A Motor Mind C in serial mode. It ignores any frame that its data sheet does not allow. */
final class MotorMindCBoard implements SerialBoard {
  private static final Duration TURNAROUND = Duration.ofMillis(5);
  private static final long LONGEST_GAP_NANOS = 2_000_000;
  private static final long POWER_UP_NANOS = 1_000_000_000;
  private static final int LONGEST_FRAME = 63;
  private static final int FIRMWARE = 1;
  private static final int REGISTERS = 11;

  private final Jumpers jumpers;
  private final List<MotorMindCOutput> outputs = new ArrayList<>();
  private final int[] frame = new int[LONGEST_FRAME];
  private Controls controls = Controls.DEFAULT;
  private int received;
  private long lastByteAt;

  MotorMindCBoard(Jumpers jumpers, long now) {
    this.jumpers = jumpers;
    for (int i = 0; i < jumpers.motors(); i++) {
      outputs.add(new MotorMindCOutput(2 / jumpers.motors(), now));
    }
  }

  @Override
  public int address() {
    return jumpers.address();
  }

  @Override
  public int baud() {
    return jumpers.baud();
  }

  @Override
  public boolean fits(BoardSettings settings) {
    return Jumpers.of(settings).equals(jumpers);
  }

  @Override
  public Optional<Reply> receive(int value, long now) {
    long byteNanos = 10_000_000_000L / jumpers.baud();
    if (now - lastByteAt - byteNanos > LONGEST_GAP_NANOS) {
      received = 0;
    }
    lastByteAt = now;
    // Once a frame has grown too long, only a gap ends it.
    if (received == LONGEST_FRAME) {
      return Optional.empty();
    }
    frame[received++] = value;
    if (received < 4 || received < frame[2] + 4) {
      return Optional.empty();
    }
    int[] whole = Arrays.copyOf(frame, received - 1);
    received = 0;
    if (Arrays.stream(whole).sum() % 256 != value || whole[1] != jumpers.address()) {
      return Optional.empty();
    }
    advance(now);
    int[] message = Arrays.copyOfRange(whole, 3, whole.length);
    return switch (whole[0]) {
      case 0xD0 -> setDc(message);
      case 0xD1 -> read(message, now);
      case 0xD2 -> write(message, now);
      default -> Optional.empty();
    };
  }

  @Override
  public Map<String, Shaft> shafts(long now) {
    advance(now);
    Map<String, Shaft> shafts = new LinkedHashMap<>();
    for (int i = 0; i < outputs.size(); i++) {
      shafts.put(channel(i), outputs.get(i).shaft(now));
    }
    return shafts;
  }

  /** It talks again at once, which hides the power cycle as well as the data sheet allows. */
  @Override
  public void powerCycle(long now) {
    advance(now);
    received = 0;
    controls = Controls.DEFAULT;
    outputs.forEach(output -> output.restart(now, now + POWER_UP_NANOS));
  }

  @Override
  public Map<String, String> faults() {
    Map<String, String> faults = new LinkedHashMap<>();
    for (int i = 0; i < outputs.size(); i++) {
      faults.put(channel(i) + ".over-current", "short the motor, so that driving it trips");
      faults.put(channel(i) + ".brief-flag", "the over-current flag is gone before it can be read");
      faults.put(channel(i) + ".load", "load the shaft with half its stall torque");
    }
    return faults;
  }

  @Override
  public void setFault(String name, boolean on, long now) {
    advance(now);
    MotorMindCOutput output = outputs.get(name.startsWith(channel(0)) ? 0 : 1);
    if (name.endsWith(".load")) {
      output.setLoad(on ? 0.5 : 0, now);
    } else if (name.endsWith(".brief-flag")) {
      output.setShowsFault(!on);
    } else {
      output.setShorted(on, now);
    }
  }

  private Optional<Reply> setDc(int[] message) {
    if (message.length != 4) {
      return Optional.empty();
    }
    int[] duties = new int[outputs.size()];
    Arrays.setAll(duties, i -> (short) (message[2 * i] * 256 + message[2 * i + 1]));
    if (Arrays.stream(duties).anyMatch(duty -> Math.abs(duty) > 1023)) {
      return Optional.empty();
    }
    for (int i = 0; i < duties.length; i++) {
      outputs.get(i).command(duties[i]);
    }
    return acknowledge();
  }

  private Optional<Reply> read(int[] indexes, long now) {
    if (indexes.length == 0 || Arrays.stream(indexes).anyMatch(index -> index >= REGISTERS)) {
      return Optional.empty();
    }
    byte[] reply = new byte[indexes.length + 3];
    reply[0] = (byte) jumpers.address();
    reply[1] = (byte) indexes.length;
    int sum = jumpers.address() + indexes.length;
    for (int i = 0; i < indexes.length; i++) {
      reply[2 + i] = (byte) register(indexes[i], now);
      sum += reply[2 + i];
    }
    reply[reply.length - 1] = (byte) sum;
    return Optional.of(new Reply(reply, TURNAROUND));
  }

  private int register(int index, long now) {
    MotorMindCOutput first = outputs.get(0);
    MotorMindCOutput second = outputs.get(outputs.size() - 1);
    boolean dual = outputs.size() == 2;
    return switch (index) {
      // Of two joined bridges either may trip. The second is the one that a host could overlook.
      case 0 ->
          dual
              ? first.status() | second.status() << 1
              : (first.status() & 0x0F) | (first.status() & 0x10) << 1;
      case 1 -> FIRMWARE;
      case 2 -> first.pwm() >> 8;
      case 3 -> first.pwm();
      case 4 -> dual ? second.pwm() >> 8 : 0;
      case 5 -> dual ? second.pwm() : 0;
      case 6 -> first.ampCounts(now);
      case 7 -> second.ampCounts(now);
      case 8 -> controls.deadBand();
      case 9 -> controls.step();
      default -> controls.brakeMode();
    };
  }

  private Optional<Reply> write(int[] message, long now) {
    if (message.length != 2 || message[0] < 8 || message[0] >= REGISTERS) {
      return Optional.empty();
    }
    int index = message[0];
    int value = message[1];
    if (index == 9 && value == 0) {
      return Optional.empty();
    }
    controls =
        new Controls(
            index == 8 ? value : controls.deadBand(),
            index == 9 ? value : controls.step(),
            index == 10 ? value : controls.brakeMode());
    outputs.forEach(output -> output.setControls(controls, now));
    return acknowledge();
  }

  private void advance(long now) {
    outputs.forEach(output -> output.advance(now));
  }

  private static Optional<Reply> acknowledge() {
    return Optional.of(new Reply(new byte[] {0x06}, TURNAROUND));
  }

  private static String channel(int index) {
    return "motor" + (index + 1);
  }
}
