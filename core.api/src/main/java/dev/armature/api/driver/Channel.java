package dev.armature.api.driver;

import dev.armature.api.DeviceKind;
import dev.armature.api.Quantity;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One device of a board, and the code that drives it. What is added here becomes an ability of its
 * service.
 *
 * <p>Values reach the driver checked against their range, the limits and the emergency stop, and in
 * the board's own direction. Each command replaces the motion under way on the shaft.
 */
public final class Channel {
  /** Sends a value to the board. */
  @ConsumerType
  @FunctionalInterface
  public interface SetPoint {
    void set(double value) throws IOException;
  }

  /**
   * Starts a move at a positive rate, and returns. It is over at the first sample that is not
   * {@link Sample#moving}.
   */
  @ConsumerType
  @FunctionalInterface
  public interface Move {
    void start(long amount, double rate) throws IOException;
  }

  /**
   * The rates at which a channel moves, in steps or ticks per second.
   *
   * @param min the slowest, above 0
   * @param max the fastest; for a motor, the rate at full power
   * @param usual the rate of a move that names none
   */
  public record Rates(double min, double max, double usual) {}

  /**
   * How a channel moves to a position.
   *
   * @param rates the rates that it can do
   * @param by moves by a signed distance from where the shaft is now
   * @param to moves to a position of the channel's odometer
   */
  public record Moves(Rates rates, Move by, Move to) {}

  /**
   * How a motor holds a speed.
   *
   * @param topRpm the speed at full power
   * @param rpm takes a signed speed, no faster than that
   */
  public record Speed(double topRpm, SetPoint rpm) {}

  /**
   * The limits that the settings give a channel, in the board's own direction. One that is not set
   * is infinite, except that a servo's travel is then from 0 to 1.
   *
   * @param min the low end of the travel, in steps or ticks of the odometer; for a servo, from 0 to
   *     1
   * @param max the high end
   * @param rate the top rate of a channel that has moves, which also keeps its top power and speed;
   *     {@link Rates#max} if it has no such limit
   */
  public record Limits(double min, double max, double rate) {}

  private final String name;
  private final DeviceKind kind;
  private final @Nullable SetPoint setPoint;
  private String shaft;
  private @Nullable Speed speed;
  private @Nullable Moves moves;
  private @Nullable Odometer odometer;
  private @Nullable Step homing;
  private @Nullable Step afterReset;
  private @Nullable List<String> countingSettings;
  private @Nullable Consumer<Limits> limitKeeper;
  private long ticksPerRevolution;
  private boolean sensesCurrent;

  private Channel(String name, DeviceKind kind, @Nullable SetPoint setPoint) {
    this.name = name;
    this.kind = kind;
    this.setPoint = setPoint;
    this.shaft = name;
  }

  /** Returns a motor, which takes a power from -1 to 1. */
  public static Channel motor(String name, SetPoint power) {
    return new Channel(name, DeviceKind.MOTOR, power);
  }

  /** Returns a stepper. To {@code run} is to step at a signed rate, never 0, until stopped. */
  public static Channel stepper(String name, Odometer odometer, Moves moves, SetPoint run) {
    return new Channel(name, DeviceKind.STEPPER, run).withMoves(odometer, moves);
  }

  /**
   * Returns a servo, which takes a position from 0 to 1. Its move is over at the first sample that
   * is not {@link Sample#moving}, which must come even if the board limits the target.
   */
  public static Channel servo(String name, SetPoint position) {
    return new Channel(name, DeviceKind.SERVO, position);
  }

  /** Returns an encoder; {@code ticksPerRevolution} is 0 if unknown. */
  public static Channel encoder(String name, Odometer odometer, long ticksPerRevolution) {
    Channel channel = new Channel(name, DeviceKind.ENCODER, null).withPosition(odometer);
    channel.ticksPerRevolution = ticksPerRevolution;
    return channel;
  }

  /** Puts this channel on the shaft of another. Stops, claims and faults then apply to both. */
  public Channel onShaftOf(String channel) {
    shaft = channel;
    return this;
  }

  /** Adds closed-loop speed to a motor. */
  public Channel withSpeed(double topRpm, SetPoint rpm) {
    speed = new Speed(topRpm, rpm);
    return this;
  }

  /** Gives a motor a position, so that it can have a travel range. */
  public Channel withPosition(Odometer position) {
    odometer = position;
    return this;
  }

  /** Lets a motor move to a position. */
  public Channel withMoves(Odometer position, Moves how) {
    moves = how;
    return withPosition(position);
  }

  /** Adds homing: a move that the driver ends by setting the odometer. */
  public Channel withHoming(Step start) {
    homing = start;
    return this;
  }

  /** Adds a step that follows each reset of the odometer, for a board that keeps positions too. */
  public Channel afterReset(Step step) {
    afterReset = step;
    return this;
  }

  /**
   * Names the driver's settings on which the meaning of the odometer depends, such as {@code
   * stepper0.microsteps}. A change of one puts the position in doubt. Without this, so does a
   * change of any of the driver's own settings for the controller or for this channel.
   */
  public Channel countedBy(String... settings) {
    countingSettings = List.of(settings);
    return this;
  }

  /**
   * Declares that the driver keeps this channel's limits where the runtime cannot: in homing, and
   * in commands for the other channels on its shaft. It is given them once, before it connects.
   * Without this, limits make the runtime refuse those commands, and stop homing that it sees pass
   * them.
   */
  public Channel keepingLimits(Consumer<Limits> keeper) {
    limitKeeper = keeper;
    return this;
  }

  /** Declares that samples carry {@link Quantity#AMPS}. */
  public Channel withCurrent() {
    sensesCurrent = true;
    return this;
  }

  public String name() {
    return name;
  }

  public DeviceKind kind() {
    return kind;
  }

  /** Returns the name of the channel whose shaft this one is on: its own, unless it shares one. */
  public String shaft() {
    return shaft;
  }

  /** Returns what takes a motor's power, a stepper's rate or a servo's position. */
  public Optional<SetPoint> setPoint() {
    return Optional.ofNullable(setPoint);
  }

  public Optional<Speed> speed() {
    return Optional.ofNullable(speed);
  }

  public Optional<Moves> moves() {
    return Optional.ofNullable(moves);
  }

  public Optional<Odometer> odometer() {
    return Optional.ofNullable(odometer);
  }

  public Optional<Step> homing() {
    return Optional.ofNullable(homing);
  }

  public Optional<Step> resetStep() {
    return Optional.ofNullable(afterReset);
  }

  public Optional<List<String>> countingSettings() {
    return Optional.ofNullable(countingSettings);
  }

  public Optional<Consumer<Limits>> limitKeeper() {
    return Optional.ofNullable(limitKeeper);
  }

  public long ticksPerRevolution() {
    return ticksPerRevolution;
  }

  public boolean sensesCurrent() {
    return sensesCurrent;
  }
}
