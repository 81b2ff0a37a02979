package dev.armature.sdk;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.StopMode;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The checks of the kit, each with what to change if it fails. */
enum ConformanceCheck {
  OPENING(
      "opening causes no motion",
      subject -> true,
      StopChecks::opening,
      "stopAll, setUp and poll must move nothing. Clear an old target before enabling an output."),
  STOP(
      "stop really stops",
      subject -> true,
      subject -> StopChecks.stop(subject, StopMode.HOLD),
      "Controller.stop must end every kind of motion on the shaft, and forget it."),
  RELEASE(
      "release really releases",
      subject -> true,
      subject -> StopChecks.stop(subject, StopMode.RELEASE),
      "Controller.stop with RELEASE must end the motion and remove drive. If the hardware cannot"
          + " let go, return NO_RELEASE from limitations()."),
  STOP_ALL(
      "the emergency stop and each connect stop everything",
      subject -> true,
      StopChecks::stopAll,
      "Controller.stopAll must stop every shaft in the mode given, whatever the driver believes the"
          + " board to be doing."),
  STOP_FRAMES(
      "the guardian's stop frames work from any state",
      DriverUnderTest::isSerial,
      RawFrameChecks::stopFrames,
      "Controller.stopFrames must stop every shaft with no reply read, and Driver.resync must first"
          + " end a frame that was cut off at any byte: with padding, or a long enough pause."),
  RANGES(
      "values out of range send nothing",
      subject -> true,
      RangeChecks::ranges,
      "Declare each range that the board has, and encode all of it. Refuse anything else with a"
          + " DeviceException (INVALID) before the first byte; never let a value wrap around."),
  SILENCE(
      "silence ends in a typed error and recovery",
      DriverUnderTest::answers,
      ReplyChecks::silence,
      "Let NoReplyException pass, have poll ask the board something, and confirm each stop, if need"
          + " be with a read. If the board never answers, return NO_REPLIES from limitations()."),
  GARBAGE(
      "garbage ends in a typed error and recovery",
      DriverUnderTest::answersOnSerial,
      ReplyChecks::garbage,
      "A parser must check all that can be checked, and throw nothing but BadReplyException. If any"
          + " bytes are a valid reply, return NO_REPLY_CHECK from limitations()."),
  PARTIAL(
      "partial replies end in a typed error and recovery",
      DriverUnderTest::answersOnSerial,
      ReplyChecks::partial,
      "A parser must return nothing until the whole reply is there. Exchange.fixed does that."),
  LATE(
      "late replies end in a typed error and recovery",
      DriverUnderTest::answersOnSerial,
      ReplyChecks::late,
      "Read each reply with SerialLink.exchange, and throw BadReplyException for one that answers"
          + " another request."),
  ECHO(
      "an adapter's echo is not taken for a reply",
      DriverUnderTest::answersOnSerial,
      ReplyChecks::echo,
      "Read each reply with SerialLink.exchange, which drops the echo, and let its exceptions pass."),
  REPEATS(
      "commands that are unsafe to repeat are not repeated",
      DriverUnderTest::answersOnSerial,
      RepeatChecks::repeats,
      "Neither mark as repeatable() nor retry a relative move, or a read that clears a counter. If"
          + " the reply to such a read is lost, call Odometer.doubt."),
  PROBE(
      "probes only read",
      DriverUnderTest::hasProbe,
      RawFrameChecks::probe,
      "A probe must ask for something that changes nothing, such as a version, and know the reply."),
  THREADS(
      "no thread is left behind",
      subject -> true,
      ThreadCheck::threads,
      "A driver has no threads, timers or executors. Schedule steps with ControllerContext.later."),
  MANIFEST(
      "the manifest imports only the public API",
      subject -> true,
      subject -> ManifestCheck.of(subject.driver().get().getClass()),
      "A driver is a @Component that exports nothing and uses only the JDK and dev.armature.api."
          + " Put any library inside its jar, with bnd's -conditionalpackage.");

  private final String title;
  private final Predicate<DriverUnderTest> applies;
  private final Consumer<DriverUnderTest> body;
  private final String remedy;

  ConformanceCheck(
      String title,
      Predicate<DriverUnderTest> applies,
      Consumer<DriverUnderTest> body,
      String remedy) {
    this.title = title;
    this.applies = applies;
    this.body = body;
    this.remedy = remedy;
  }

  String title() {
    return title;
  }

  boolean appliesTo(DriverUnderTest subject) {
    return applies.test(subject);
  }

  void run(DriverUnderTest subject) {
    try {
      body.accept(subject);
    } catch (CheckFixture.NotReady e) {
      throw new AssertionError("Cannot check that %s.%n%s".formatted(title, e.getMessage()), e);
    } catch (AssertionError | DeviceException e) {
      throw new AssertionError(
          "Failed: %s.%n%s%nWhat to change: %s".formatted(title, e.getMessage(), remedy), e);
    }
  }

  static void require(boolean holds, Supplier<String> otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise.get());
    }
  }
}
