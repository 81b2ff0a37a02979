package dev.armature.itest.safety.soak;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One board of the soak, and its first settings. The soak edits only the limits and the {@code
 * invert} keys that are given here.
 *
 * @param fullSpeed how fast its motors turn at full power, in the unit of their simulated shafts
 */
record BoardSpec(String type, String name, double fullSpeed, String lines) {
  /** Where the home switch of a stage is, in steps from where its shaft starts. */
  static final int HOME_SWITCH = -150;

  static final List<BoardSpec> ALL =
      List.of(
          new BoardSpec("bmsd", "b1", 250, "address=1 pulsesPerRevolution=3 motor.invert=no"),
          new BoardSpec("bmsd", "b2", 225, "address=2 pulsesPerRevolution=0 motor.maxPower=0.4"),
          new BoardSpec(
              "gertbot",
              "g1",
              996,
              """
              address=1 channel0=stepper channel2=brushed stepper0.invert=no motor2.maxPower=0.8
              """),
          new BoardSpec(
              "gertbot",
              "g2",
              996,
              """
              address=2 channel0=stepper channel2=brushed-encoder channel3=servo
              stepper0.minPosition=-200 stepper0.maxPosition=120 stepper0.maxRate=1600
              stepper0.invert=no
              motor2.minPosition=-120 motor2.maxPosition=200 motor2.maxPower=0.8 motor2.invert=no
              servo3.minPosition=0.25 servo3.maxPosition=0.75 servo3.sweepSeconds=2
              """),
          new BoardSpec(
              "gertbot",
              "g3",
              996,
              """
              address=3 estop=hold channel0=brushed channel1=brushed channel2=stepper
              stepper2.endStopB=active-high stepper2.home=b stepper2.homeRate=1500
              stepper2.minPosition=0 stepper2.maxPosition=300 stepper2.maxRate=2000
              stepper2.invert=no
              """),
          new BoardSpec("motormindc", "m1", 5, "address=1 motor1.maxPower=0.8 motor2.invert=no"),
          new BoardSpec("motormindc", "m2", 5, "address=2 motors=1 estop=hold"),
          new BoardSpec("servo8", "e", 0, "reset=23"),
          new BoardSpec(
              "supermodified",
              "s4",
              32_768,
              """
              address=4 profileVelocity=14000 profileAcceleration=1000000 motor.maxPower=0.9
              motor.minPosition=-4000 motor.maxPosition=2400 motor.invert=no
              """),
          new BoardSpec(
              "supermodified",
              "s5",
              32_768,
              """
              address=5 profileVelocity=14000 profileAcceleration=1000000 motor.maxPower=0.9
              servo.minPosition=0.1 servo.maxPosition=0.4
              """),
          new BoardSpec("supermodified", "s6", 32_768, "address=6 estop=hold motor.invert=no"));

  /** Returns false for the servo chip, which has no replies and no raw stop frames. */
  boolean isSerial() {
    return !type.equals("servo8");
  }

  /** The boards of one type share a wire. */
  String wire() {
    return "sim:" + type;
  }

  Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>(Map.of(isSerial() ? "port" : "chip", wire()));
    for (String line : lines.strip().split("\\s+")) {
      settings.put(line.split("=")[0], line.split("=")[1]);
    }
    return settings;
  }
}
