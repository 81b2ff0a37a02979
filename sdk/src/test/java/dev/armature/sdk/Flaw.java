package dev.armature.sdk;

/**
 * A mistake that a toy driver makes on purpose, the check that must find it, and what that says.
 */
enum Flaw {
  TWITCHES_IN_SET_UP(ConformanceCheck.OPENING, "After connecting, motor went from"),
  IGNORES_HOLD(ConformanceCheck.STOP, "the shaft is still driven"),
  IGNORES_HOLD_OF_SERVO(
      ConformanceCheck.STOP, "on servo and a stop (HOLD), the shaft is still driven"),
  RESUMES_IN_POLL(ConformanceCheck.STOP, " driven"),
  BRAKES_FOR_RELEASE(ConformanceCheck.RELEASE, "the shaft is still held"),
  STOP_ALL_FORGETS_STEPPER(ConformanceCheck.STOP_ALL, "on stepper and the emergency stop"),
  STOP_ALL_TRUSTS_ITS_STATE(ConformanceCheck.STOP_ALL, "a new controller's connect"),
  STOP_FRAMES_FORGET_STEPPER(
      ConformanceCheck.STOP_FRAMES, "left {motor=RELEASED, stepper=HOLDING}"),
  NO_RESYNC(ConformanceCheck.STOP_FRAMES, "The gateway died after byte 1 of"),
  WRAPS_LONG_MOVES(ConformanceCheck.RANGES, "was accepted, but moved nothing"),
  REFUSES_AFTER_SENDING(ConformanceCheck.RANGES, "reached the wire, and then failed"),
  UNBOUNDED_ARGUMENT(ConformanceCheck.RANGES, "beep with hertz"),
  SWALLOWS_SILENCE(ConformanceCheck.SILENCE, "says nothing, but the controller stays online"),
  THROWS_UNTYPED_ON_SILENCE(
      ConformanceCheck.SILENCE, "The driver failed (java.io.UncheckedIOException"),
  UNCONFIRMED_STOP(
      ConformanceCheck.SILENCE, "Controller.stop returned, though the board never heard it"),
  ACCEPTS_ANYTHING(ConformanceCheck.GARBAGE, "sends random bytes, but the controller stays online"),
  INDEXES_BY_REPLY(
      ConformanceCheck.GARBAGE, "a parser threw java.lang.ArrayIndexOutOfBoundsException"),
  TAKES_FIRST_BYTE(
      ConformanceCheck.PARTIAL, "sends half of each reply, but the controller stays online"),
  THROWS_ON_ANOTHER_ANSWER(
      ConformanceCheck.LATE, "The driver failed (java.lang.IllegalStateException"),
  READS_REPLIES_ITSELF(ConformanceCheck.ECHO, "is silent behind an adapter that echoes"),
  REPEATS_MOVES(
      ConformanceCheck.REPEATS, "stepper was to move by 30. With reply 2 lost, it moved by 60"),
  REPEATS_CLEARING_READ(ConformanceCheck.REPEATS, "and calls that exact"),
  PROBE_MOVES(ConformanceCheck.PROBE, "With the board at rest, the probe"),
  PROBE_STOPS(ConformanceCheck.PROBE, "With the board running, the probe"),
  LEAVES_A_THREAD(ConformanceCheck.THREADS, "toy-watchdog");

  final ConformanceCheck check;
  final String finding;

  Flaw(ConformanceCheck check, String finding) {
    this.check = check;
    this.finding = finding;
  }
}
