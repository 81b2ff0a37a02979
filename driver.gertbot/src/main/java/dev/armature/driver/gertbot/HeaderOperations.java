package dev.armature.driver.gertbot;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Operation.Output;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.IoSetUp;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The expansion header and the open drains. The board sets whole masks, so each change starts from
 * the masks that it reads back.
 */
record HeaderOperations(BoardLink board, int takenPins) {
  /** The signals, in the order of their bits. */
  private static final List<String> PINS =
      List.of(
          "ext0", "ext1", "ext2", "ext3", "ext4", "ext5", "ext6", "ext7", "spare0", "spare1",
          "adc0", "adc1", "adc2", "adc3", "dac0", "dac1");

  private static final int FIRST_ADC = PINS.indexOf("adc0");
  private static final int FIRST_DAC = PINS.indexOf("dac0");
  private static final int FULL_SCALE = 4095;
  private static final double ADC_VOLTS = 3.3;

  List<Operation> all() {
    Parameter output = Parameter.integer("output", "Which one.").range(0, 1);
    return List.of(
        Signature.named("read-adc", "Reads an analog input.")
            .takes(Parameter.integer("input", "Which one.").range(0, 3))
            .gives(
                Parameter.integer("value", "From 0 to 4095."),
                Parameter.number("volts", "Its level.").in("V"))
            .does(arguments -> readAdc(arguments.integer("input"))),
        Signature.named("set-dac", "Sets an analog output.")
            .takes(
                output,
                Parameter.integer("value", "From about 0.66 V to 2.75 V.").range(0, FULL_SCALE))
            .does(arguments -> setDac(arguments.integer("output"), arguments.integer("value"))),
        Signature.named("read-pins", "Reads the level of every pin on the expansion header.")
            .gives(
                PINS.stream()
                    .map(pin -> Parameter.bool(pin, "Whether it is high."))
                    .toArray(Parameter[]::new))
            .does(arguments -> readPins()),
        Signature.named("set-pin", "Makes a pin a digital input, or drives it.")
            .takes(
                Parameter.choice("pin", "Its signal.", PINS),
                Parameter.choice("state", "What it is to be.", List.of("input", "low", "high")))
            .does(this::setPin),
        Signature.named("set-open-drain", "Switches an open-drain output.")
            .takes(output, Parameter.bool("on", "Whether it conducts."))
            .does(arguments -> setOpenDrain(arguments.integer("output"), arguments.bool("on")))
            .switches(this::openDrain),
        Signature.named("read-io-set-up", "Reads what each pin and open drain is set to.")
            .gives(
                Stream.concat(
                        PINS.stream()
                            .map(
                                pin -> Parameter.text(pin, "Input, low, high, analog or special.")),
                        Stream.of("openDrain0", "openDrain1")
                            .map(name -> Parameter.bool(name, "Whether it conducts.")))
                    .toArray(Parameter[]::new))
            .does(arguments -> describe(setUp())));
  }

  private Map<String, ?> readAdc(int input) throws IOException {
    IoSetUp now = setUp();
    if (!bit(now.adcs(), input)) {
      board.write(GertbotFrames.converters(board.id(0), with(now.adcs(), input, true), now.dacs()));
      board.context().serial().pause(Duration.ofMillis(2)); // It converts once a millisecond.
    }
    int value = board.read(GertbotFrames.adc(board.id(input)));
    return Map.of("value", value, "volts", value * ADC_VOLTS / FULL_SCALE);
  }

  private Map<String, ?> setDac(int output, int value) throws IOException {
    IoSetUp now = setUp();
    if (!bit(now.dacs(), output)) {
      board.write(
          GertbotFrames.converters(board.id(0), now.adcs(), with(now.dacs(), output, true)));
    }
    board.write(GertbotFrames.dac(board.id(output), value));
    return confirmed(bit(setUp().dacs(), output), "switch the DAC on");
  }

  private Map<String, ?> readPins() throws IOException {
    int levels = board.read(GertbotFrames.pins(board.id(0)));
    return byPin(pin -> bit(levels, pin));
  }

  private Map<String, ?> setPin(Arguments arguments) throws IOException {
    int pin = PINS.indexOf(arguments.text("pin"));
    String state = arguments.text("state");
    if (bit(takenPins, pin)) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "%s belongs to an end-stop or the encoder of channel %d. Use another pin."
              .formatted(PINS.get(pin), pin / 2));
    }
    IoSetUp now = setUp();
    int analog = with(analog(now), pin, false);
    board.write(
        GertbotFrames.converters(board.id(0), analog >> FIRST_ADC & 0x0F, analog >> FIRST_DAC),
        GertbotFrames.pinDirections(board.id(0), with(~now.outputs(), pin, state.equals("input"))),
        GertbotFrames.pinLevels(board.id(0), with(now.high(), pin, state.equals("high"))));
    return confirmed(state(setUp(), pin).equals(state), "set the pin");
  }

  private Optional<Output> openDrain(Arguments arguments) {
    int which = arguments.integer("output");
    return Optional.of(
        new Output("openDrain" + which, arguments.bool("on"), () -> setOpenDrain(which, false)));
  }

  private Map<String, ?> setOpenDrain(int output, boolean on) throws IOException {
    int mask = with(setUp().openDrains(), output, on);
    board.write(GertbotFrames.openDrains(board.id(0), mask));
    return confirmed(setUp().openDrains() == mask, "switch the open drain");
  }

  private static Map<String, ?> describe(IoSetUp setUp) {
    Map<String, Object> results = byPin(pin -> state(setUp, pin));
    results.put("openDrain0", bit(setUp.openDrains(), 0));
    results.put("openDrain1", bit(setUp.openDrains(), 1));
    return results;
  }

  private static String state(IoSetUp setUp, int pin) {
    if (bit(analog(setUp), pin)) {
      return "analog";
    }
    if (bit(setUp.outputs(), pin)) {
      return bit(setUp.high(), pin) ? "high" : "low";
    }
    return bit(setUp.inputs(), pin) ? "input" : "special";
  }

  private static int analog(IoSetUp setUp) {
    return setUp.adcs() << FIRST_ADC | setUp.dacs() << FIRST_DAC;
  }

  private IoSetUp setUp() throws IOException {
    return board.readSurely(GertbotFrames.ioSetUp(board.id(0)));
  }

  private static Map<String, ?> confirmed(boolean done, String what) throws BadReplyException {
    if (!done) {
      throw new BadReplyException("it did not " + what);
    }
    return Map.of();
  }

  private static Map<String, Object> byPin(IntFunction<Object> value) {
    Map<String, Object> results = new LinkedHashMap<>();
    for (int pin = 0; pin < PINS.size(); pin++) {
      results.put(PINS.get(pin), value.apply(pin));
    }
    return results;
  }

  private static boolean bit(int mask, int bit) {
    return (mask >> bit & 1) != 0;
  }

  private static int with(int mask, int bit, boolean set) {
    return set ? mask | 1 << bit : mask & ~(1 << bit);
  }
}
