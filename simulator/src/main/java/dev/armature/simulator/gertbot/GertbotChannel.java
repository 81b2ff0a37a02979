package dev.armature.simulator.gertbot;

import dev.armature.simulator.Shaft;
import dev.armature.simulator.gertbot.GertbotReceiver.Request;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One channel, with a motor of each kind: its mode says which of them the commands reach. */
final class GertbotChannel {
  static final int OFF = 0;
  static final int BRUSHED = 1;
  static final int DCC = 2;
  static final int SERVO = 3;

  final EndStopSwitches endStops = new EndStopSwitches();
  final BrushedDrive brushed;
  final StepperDrive stepper;
  final ServoDrive servo = new ServoDrive();

  int reaction;
  boolean overloaded;

  /** The start or stop that waits for a sync. Only another, or a mode command, takes it away. */
  @Nullable Request putOff;

  private final IntConsumer errors;
  private int mode;

  GertbotChannel(FirmwareQuirks quirks, IntConsumer errors, long now) {
    this.errors = errors;
    brushed = new BrushedDrive(endStops, now);
    stepper = new StepperDrive(endStops, quirks);
    brushed.reset();
  }

  int mode() {
    return mode;
  }

  boolean isStepper() {
    return (mode & 8) != 0;
  }

  void advance(long now) {
    brushed.advance(now);
    stepper.advance(now);
  }

  void setMode(int value, long now) {
    mode = value;
    putOff = null;
    brushed.reset();
    stepper.reset((value & 0x10) != 0);
    servo.setPulsing(value == SERVO, now);
  }

  void forgetAll(long now) {
    setMode(OFF, now);
    brushed.forgetAll();
    stepper.forgetMissed();
    servo.forgetAll(now);
    endStops.configure(0, 0, 0);
    reaction = 0;
  }

  /** Carries out a command that sets a value, and starts no motor. */
  void set(Request request, long now) {
    switch (request.op()) {
      case 0x02 -> {
        endStops.configure(request.u8(1), 0, 0);
        reaction = request.u8(1) >> 4;
      }
      case 0x04 -> {
        if (check(mode == BRUSHED, 0x05)
            && check(request.u16(1) >= 10 && request.u16(1) <= 30000, 0x07)) {
          brushed.setHertz(request.u16(1));
        }
      }
      case 0x05 -> {
        if (check(mode == BRUSHED, 0x06) && check(request.u16(1) <= 1000, 0x08)) {
          brushed.setDuty(request.u16(1));
        }
      }
      case 0x09 -> {
        if (check(isStepper(), 0x0C) && check(isRate(request.u24(1)), 0x13)) {
          stepper.setRate(request.u24(1) / 256.0, now);
        }
      }
      case 0x1D -> brushed.setRamps(request.u8(1), request.u8(2));
      case 0x1F -> endStops.configure(request.u8(1), request.u8(2), request.u8(3));
      case 0x21 -> reaction = request.u8(1) >> 4;
      case 0x23 -> brushed.setEncoder(request);
      case 0x26 -> brushed.setLimits(request);
      case 0x27 -> check(mode == SERVO && servo.configure(request), 0x19);
      case 0x28 -> {
        if (check(mode == SERVO && request.u16(1) <= 1000, 0x19)) {
          servo.goTo(request.u16(1), now);
        }
      }
      case 0x29 -> setStepRamp(request.u24(1), request.u24(4), now);
      default -> errors.accept(0x19);
    }
  }

  private void setStepRamp(int start, int change, long now) {
    boolean off = start == 0 || change == 0;
    boolean valid =
        off || (isRate(start) && isRate(change) && change <= Math.ceil(stepper.rate() * 25.6));
    if (check(isStepper(), 0x0C) && check(valid, 0x13)) {
      stepper.setRamp(start / 256.0, change / 256.0, now);
    }
  }

  /** Carries out command 06, 08 or 25. */
  void go(Request request, boolean halted, long now) {
    if (request.op() == 0x06) {
      run(request.u8(1) & 0x0F, halted);
    } else if (request.op() == 0x08) {
      step(request.s24(1), halted, now);
    } else if (mayRun(halted) && check(request.u16(4) <= 1000, 0x08)) {
      brushed.goTo(request.s24(1), request.u16(4));
    }
  }

  /** Carries out this channel's bits of a direct command, which are the lowest. */
  void direct(int bits, boolean halted, long now) {
    if (mode == BRUSHED && (bits & 3) != 3) {
      run(bits & 3, halted);
    } else if (isStepper() && (bits & 15) != 8) {
      step((bits & 8) == 0 ? bits & 7 : -(bits & 7), halted, now);
    }
  }

  private void run(int code, boolean halted) {
    if (code == 0 && isStepper()) {
      stepper.stop(false);
    } else if (code == 0
        ? check(mode == BRUSHED, 0x18)
        : mayRun(halted) && check(code <= 2, 0x19)) {
      brushed.run(code == 2 ? -1 : code);
    }
  }

  private boolean mayRun(boolean halted) {
    return check(mode == BRUSHED, 0x18) && check(brushed.hertz() > 0, 0x09) && check(!halted, 0x10);
  }

  private void step(int steps, boolean halted, long now) {
    if (!check(isStepper(), 0x0B)) {
      return;
    }
    if (steps == 0 && halted) {
      stepper.stop(false);
    } else if (steps == 0) {
      stepper.move(0, now);
    } else if (check(stepper.rate() > 0, 0x0A) && check(!halted, 0x10)) {
      stepper.move(steps, now);
    }
  }

  /** Stops as command 0A does. */
  void stop() {
    brushed.halt();
    stepper.stop(stepper.isPowered());
  }

  /** Removes the power from a motor. Servo pulses and DCC go on: nothing says that they end. */
  void cut() {
    brushed.cut();
    stepper.stop(false);
  }

  int direction() {
    return isStepper() ? stepper.direction() : brushed.direction();
  }

  Shaft motorShaft() {
    return isStepper() ? stepper.shaft() : brushed.shaft();
  }

  /** Returns the data of the reply to command 14. */
  int[] status() {
    int resting = stepper.isPowered() ? 3 : 0;
    int move = direction() == 0 ? resting : 1 + EndStopSwitches.side(direction());
    return new int[] {move, stepper.left() >> 16, stepper.left() >> 8, stepper.left()};
  }

  /** Returns the data of the reply to command 1B. */
  int[] setUp() {
    int frequency = isStepper() ? (int) (stepper.rate() * 256) : brushed.hertz();
    int duty = brushed.duty();
    int[] ramps = brushed.ramps();
    return new int[] {
      mode,
      reaction << 4 | endStops.bits(),
      frequency >> 16,
      frequency >> 8,
      frequency,
      duty >> 8,
      duty,
      ramps[0],
      ramps[1],
      0,
      0
    };
  }

  private static boolean isRate(int fixedPoint) {
    return fixedPoint >= 0x10 && fixedPoint <= 0x138800;
  }

  private boolean check(boolean good, int error) {
    if (!good) {
      errors.accept(error);
    }
    return good;
  }
}
