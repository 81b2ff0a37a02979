package dev.armature.api.driver;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Something else that a board can do. Immutable.
 *
 * <pre>{@code
 * Signature.named("read-adc", "Reads an analog input.")
 *     .takes(Parameter.integer("input", "Which one.").range(0, 3))
 *     .gives(Parameter.number("volts", "Its level.").in("V"))
 *     .does(arguments -> Map.of("volts", readAdc(arguments.integer("input"))));
 * }</pre>
 */
public final class Operation {
  /** The operation's code. */
  @ConsumerType
  @FunctionalInterface
  public interface Body {
    /** Returns the results by name. */
    Map<String, ?> run(Arguments arguments) throws IOException;
  }

  /**
   * What an operation can set going. The emergency stop refuses all but {@link #NONE}. Later
   * releases may add values.
   */
  public enum Effect {
    /** It reads, or changes a setting; see {@link Operation#configures()}. */
    NONE,
    /** It switches a power output, which {@link Controller#stopAll} switches off. */
    POWERS,
    /** It starts motion that ends by itself. */
    MOVES,
    /** It starts motion that goes on until stopped, and so has a time-out like a motor's power. */
    RUNS
  }

  /**
   * A power output that one call switches.
   *
   * @param name the same for every call that switches this output, and unique on its board
   * @param on whether the call leaves it on or moving
   * @param off switches off this output and no other, whatever its state
   */
  public record Output(String name, boolean on, Step off) {}

  private final Signature signature;
  private final Body body;
  private Effect effect = Effect.NONE;
  private Function<Arguments, List<String>> channels = given -> List.of();
  private Function<Arguments, Optional<Output>> output = given -> Optional.empty();
  private boolean allowedInFault;
  private boolean configuring;

  Operation(Signature signature, Body body) {
    this.signature = signature;
    this.body = body;
  }

  /**
   * Declares what this sets going, and on which channels. It then obeys claims, faults and stops
   * like any command. The runtime cannot see its values, so refuses it on a channel with limits.
   */
  public Operation affects(Effect how, String... names) {
    List<String> fixed = List.of(names);
    return affects(how, given -> fixed);
  }

  /**
   * Like {@link #affects(Effect, String...)}, for channels that depend on the arguments. The
   * function must be pure and quick: it is called on any thread.
   */
  public Operation affects(Effect how, Function<Arguments, List<String>> names) {
    return changed(
        copy -> {
          copy.effect = how;
          copy.channels = names;
        });
  }

  /**
   * Declares the power output that a call switches, if any, and makes an effect of {@code NONE}
   * into {@link Effect#POWERS}. An output that is on has an owner, and may have a time-out. A call
   * that switches one off is never refused. The function must be pure and quick.
   */
  public Operation switches(Function<Arguments, Optional<Output>> which) {
    return changed(
        copy -> {
          copy.effect = effect == Effect.NONE ? Effect.POWERS : effect;
          copy.output = which;
        });
  }

  /**
   * Declares that this can loosen a limit or weaken a stop, as a new current limit, gain or ramp
   * can. It then needs an admin, and is refused while another client has a claim on the board.
   */
  public Operation configures() {
    return changed(copy -> copy.configuring = true);
  }

  /**
   * Allows this while the controller is not online, as the way out of a {@link BoardFaultException}
   * or a stalled link. A new attempt to connect follows.
   */
  public Operation allowedInFault() {
    return changed(copy -> copy.allowedInFault = true);
  }

  private Operation changed(Consumer<Operation> change) {
    Operation copy = new Operation(signature, body);
    copy.effect = effect;
    copy.channels = channels;
    copy.output = output;
    copy.allowedInFault = allowedInFault;
    copy.configuring = configuring;
    change.accept(copy);
    return copy;
  }

  public Signature signature() {
    return signature;
  }

  public Body body() {
    return body;
  }

  public Effect effect() {
    return effect;
  }

  /** Returns the channels that this moves or powers when given these arguments. */
  public List<String> channels(Arguments arguments) {
    return channels.apply(arguments);
  }

  /** Returns the power output that this switches when given these arguments. */
  public Optional<Output> output(Arguments arguments) {
    return output.apply(arguments);
  }

  public boolean isConfiguring() {
    return configuring;
  }

  public boolean isAllowedInFault() {
    return allowedInFault;
  }
}
