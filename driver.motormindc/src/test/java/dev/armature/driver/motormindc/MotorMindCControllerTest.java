package dev.armature.driver.motormindc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.Quantity;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Traffic;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotorMindCControllerTest {
  private static final String READ_ALL = "D1 01 0B 00 01 02 03 04 05 06 07 08 09 0A 14";
  private static final String STOP = "D0 01 04 00 00 00 00 D5";

  private final Rig rig = Rig.of(new MotorMindCDriver());

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void connectingStopsFirstAndThenWritesTheSettings() {
    SimulatedBoard board = connect(Map.of("deadBand", "32", "rampStep", "10"));

    assertThat(sent(board))
        .startsWith(STOP, "D2 01 02 0A 01 E0", "D2 01 02 08 20 FD", "D2 01 02 09 0A E8", READ_ALL);
  }

  @Test
  void aBatchIsTheManualsOneFrame() {
    connect(Map.of());
    rig.call(() -> rig.together().setPower("left", -0.5).setPower("right", 0.5).send())
        .sends("D0 01 04 FE 00 02 00 D5")
        .receives("06")
        .succeeds();
  }

  @ParameterizedTest
  @CsvSource({"1, 03 FF, D7", "-1, FC 01, D2", "0.1, 00 66, 3B", "-0.1, FF 9A, 6E"})
  void powerBecomesTheDutyInTheManualsTable(double power, String duty, String sum) {
    connect(Map.of());
    rig.call(() -> rig.motor("left").setPower(power))
        .sends("D0 01 04 " + duty + " 00 00 " + sum)
        .receives("06")
        .succeeds();
  }

  @Test
  void worksAtTheOtherSpeedAndAddress() {
    SimulatedBoard board = connect(Map.of("baud", "9600", "address", "2"));
    rig.motor("right").setPower(0.5);

    assertThat(sent(board)).contains("D0 02 04 00 00 02 00 D8");
    assertThat(board.shaft("motor2").isDriven()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"brake, HOLDING", "coast, RELEASED"})
  void powerZeroDoesWhatTheSettingSays(String atZero, Drive expected) {
    SimulatedBoard board = connect(Map.of("atZero", atZero));
    for (Runnable before : List.<Runnable>of(rig.motor("left")::stop, rig.motor("left")::release)) {
      before.run();
      rig.motor("left").setPower(0);
      assertThat(board.shaft("motor1").drive()).isEqualTo(expected);
    }
  }

  @Test
  void stoppingOneMotorLeavesTheOtherRunning() {
    SimulatedBoard board = bothRunning(Map.of());
    rig.motor("left").stop();

    assertThat(board.shaft("motor1").drive()).isEqualTo(Drive.HOLDING);
    assertThat(board.shaft("motor2").isDriven()).isTrue();
  }

  @Test
  void aPauseOfTheHostInTheStopOfOneMotorLeavesTheOtherRunning() {
    AtomicLong pausePerLook = new AtomicLong();
    AtomicLong paused = new AtomicLong();
    Driver real = new MotorMindCDriver();
    rig.swapDriver(
        proxy(
            Driver.class,
            (self, method, arguments) ->
                !method.getName().equals("open")
                    ? method.invoke(real, arguments)
                    : real.open(
                        proxy(
                            ControllerContext.class,
                            (context, asked, given) ->
                                asked.getName().equals("nanoTime")
                                    ? System.nanoTime() + paused.addAndGet(pausePerLook.get())
                                    : asked.invoke(arguments[0], given)))));
    SimulatedBoard board = bothRunning(Map.of());
    rig.holdPolls();
    pausePerLook.set(Duration.ofSeconds(5).toNanos());
    rig.motor("left").stop();

    assertThat(board.shaft("motor2").isDriven()).isTrue();
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void aStopReachesABoardThatCannotBeHeard() {
    SimulatedBoard board = bothRunning(Map.of());
    board.setMute(true);
    board.wire().clearTraffic();

    assertThatThrownBy(() -> rig.motor("left").stop()).isInstanceOf(DeviceException.class);
    assertThat(sent(board)).startsWith(READ_ALL, STOP);
  }

  @ParameterizedTest
  @CsvSource({"0.25", "0"})
  void aCommandForOneMotorDoesNotRestartTheOtherAfterATrip(double power) {
    SimulatedBoard board = bothRunning(Map.of());
    board.setFault("motor1.over-current", true);
    board.setFault("motor1.over-current", false);

    if (power == 0) {
      rig.motor("right").stop();
    } else {
      rig.motor("right").setPower(power);
    }
    assertThat(board.shaft("motor1").isDriven()).isFalse();

    rig.poll("rover");
    assertThat(faults("left")).containsExactly("over-current");
    assertThat(faults("right")).isEmpty();
  }

  @Test
  void commandsForOneMotorDoNotHideTheOthersTripWhereTheFlagDoesNotStay() {
    bothRunning(Map.of("rampStep", "8"));
    await("the end of the power-up and the ramp")
        .pollDelay(Duration.ofSeconds(2))
        .until(() -> true);
    rig.motor("right").setPower(0.25);

    rig.call(() -> rig.motor("right").setPower(0.5))
        .sends(READ_ALL)
        .receives("01 0B 0A 01 00 00 01 00 00 01 01 08 00 22")
        .sends("D0 01 04 00 00 02 00 D7")
        .receives("06")
        .succeeds();
  }

  @ParameterizedTest
  @CsvSource({"false, 0.6", "true, 0.6", "true, -0.6"})
  void aStreamOfSetPointsDoesNotRestartAMotorThatHasTripped(boolean briefFlag, double next) {
    SimulatedBoard board = connect(Map.of());
    board.setFault("motor1.brief-flag", briefFlag);
    rig.motor("left").setPower(0.5);
    await().until(() -> amps("left") > 0);
    rig.holdPolls();
    rig.motor("left").setPower(next);
    board.setFault("motor1.over-current", true);
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> !board.shaft("motor1").isDriven());
    board.setFault("motor1.over-current", false);

    for (double power : new double[] {0.7, -0.7, 0.5}) {
      rig.motor("left").setPower(power);
      assertThat(board.shaft("motor1").isDriven()).isFalse();
    }
    rig.poll("rover");
    assertThat(faults("left")).containsExactly("over-current");
  }

  @ParameterizedTest
  @CsvSource({"1, 64", "200, 3"})
  void aStreamOfReversalsIsNoTrip(String deadBand, String rampStep) {
    bothRunning(Map.of("deadBand", deadBand, "rampStep", rampStep));
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      rig.motor("left").setPower(random.nextInt(-8, 9) * 64 / 1023.0);
    }
    rig.poll("rover");
    assertThat(faults("left")).isEmpty();
  }

  @Test
  void releasingAReleasedMotorLeavesTheOthersBrakeOn() {
    SimulatedBoard board = connect(Map.of());
    rig.motor("left").setPower(0.5);
    rig.motor("left").stop();
    rig.motor("right").release();
    assertThat(board.shaft("motor1").drive()).isEqualTo(Drive.HOLDING);
    rig.motor("left").release();
    assertThat(board.shafts().values()).allMatch(shaft -> shaft.drive() == Drive.RELEASED);
  }

  @Test
  void aTripRefusesMotionUntilItIsCleared() {
    SimulatedBoard board = bothRunning(Map.of());
    board.setFault("motor2.over-current", true);
    rig.poll("rover");
    assertThatThrownBy(() -> rig.motor("right").setPower(0.5)).hasMessageContaining("2.3 A");
    assertThat(board.shaft("motor1").isDriven()).isTrue();

    board.setFault("motor2.over-current", false);
    rig.motor("right").clearFault();
    assertThat(board.shaft("motor2").isDriven()).isFalse();
    rig.motor("right").setPower(0.5);
    assertThat(board.shaft("motor2").isDriven()).isTrue();
  }

  @Test
  void aCommandForOneMotorDoesNotRestartTheOtherAfterAPowerCycle() {
    SimulatedBoard board = bothRunning(Map.of());
    board.powerCycle();
    board.wire().clearTraffic();

    assertThatThrownBy(() -> rig.motor("right").setPower(1)).isInstanceOf(DeviceException.class);
    await().until(() -> sent(board).contains("D2 01 02 09 41 1F"));
    assertThat(sent(board)).filteredOn(frame -> frame.startsWith("D0")).containsOnly(STOP);
  }

  @ParameterizedTest
  @CsvSource({"1, 64, D2 01 02 09 41 1F", "5, 64, D2 01 02 09 40 1E", "1, 9, D2 01 02 09 09 E7"})
  void aPowerCycleIsNoticedWhateverTheSettings(String deadBand, String rampStep, String rewrite) {
    SimulatedBoard board = bothRunning(Map.of("deadBand", deadBand, "rampStep", rampStep));
    board.powerCycle();
    board.wire().clearTraffic();
    rig.resumePolls();

    await().until(() -> sent(board).contains(rewrite));
    rig.await("rover", Rig.State.ONLINE);
    assertThat(board.shafts().values()).noneMatch(Shaft::isDriven);

    // The bridges are still off, which must not be taken for a trip.
    rig.motor("left").setPower(1);
    await().until(() -> board.shaft("motor1").speed() > 4.5);
    assertThat(faults("left")).isEmpty();
  }

  @Test
  void aSingleMotorHasTheCurrentAndTheFaultsOfBothBridges() {
    SimulatedBoard board = rig.connect("rover", Map.of("motors", "1", "motor1.name", "left"));
    assertThat(rig.devices("rover")).containsExactly("left");
    board.setFault("motor1.load", true);
    rig.motor("left").setPower(1);

    // Half the stall current of 1.1 A in each bridge is 6 counts of 89 mA.
    await().untilAsserted(() -> assertThat(amps("left")).isEqualTo(1.068));
    board.setFault("motor1.over-current", true);
    await().until(() -> faults("left").contains("over-current"));
  }

  @Test
  void tuningShowsInTheRegistersAndSurvivesAPowerCycle() {
    SimulatedBoard board = connect(Map.of());
    rig.operate("rover", "set-tuning", Map.of("deadBand", 20));
    assertThat(rig.operate("rover", "read-registers", Map.of()))
        .hasSize(9)
        .extractingByKeys("deadBand", "rampStep", "braking")
        .map(String::valueOf)
        .containsExactly("20", "64", "false");

    board.wire().clearTraffic();
    board.powerCycle();
    await().until(() -> sent(board).contains("D2 01 02 08 14 F1"));
  }

  @Test
  void aScanFindsABoardAtTheSecondAddress() {
    rig.simulator().wire("sim:bus").add("motormindc", Map.of("address", "2", "baud", "9600"));
    assertThat(rig.scan("sim:bus", 9600).found()).singleElement().asString().contains("address=2");
  }

  private SimulatedBoard connect(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(settings);
    all.putAll(Map.of("motor1.name", "left", "motor2.name", "right"));
    return rig.connect("rover", all);
  }

  /** Polls are held, so that what happens to the board next goes unnoticed. */
  private SimulatedBoard bothRunning(Map<String, String> settings) {
    SimulatedBoard board = connect(settings);
    rig.together().setPower("left", 0.5).setPower("right", 0.5).send();
    await().until(() -> board.shafts().values().stream().allMatch(shaft -> shaft.speed() > 0));
    rig.holdPolls();
    return board;
  }

  private List<String> faults(String motor) {
    return rig.motor(motor).reading().faults().stream().map(Fault::code).toList();
  }

  private double amps(String motor) {
    return rig.motor(motor).reading().get(Quantity.AMPS).orElseThrow().value();
  }

  private static List<String> sent(SimulatedBoard board) {
    return board.wire().traffic().stream().filter(Traffic::fromHost).map(Traffic::hex).toList();
  }
}
