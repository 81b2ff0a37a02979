package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The operations on a node's three digital and two analog pins. */
record NodePinOperations(NodeLink node) {
  /** In the order of their bits. */
  private static final List<String> DIGITAL = List.of("dio1", "dio2", "dio3");

  /** In the order of the reply. */
  private static final List<String> ANALOG = List.of("ain1", "ain2", "dio1", "dio2");

  private static final String INPUT = "input";
  private static final String OUTPUT = "output";
  private static final double VOLTS_PER_COUNT = 5.0 / 1024;

  List<Operation> all() {
    Function<String, Parameter> role =
        pin -> Parameter.choice(pin, "What the pin is.", List.of(INPUT, OUTPUT));
    Function<String, Parameter> level = pin -> Parameter.bool(pin, "Whether the pin is high.");
    return List.of(
        Signature.named("set-pin-modes", "Makes digital pins inputs or outputs, in the EEPROM.")
            .takes(each(DIGITAL, role.andThen(Parameter::optional)))
            .gives(each(DIGITAL, role))
            .does(this::configure),
        Signature.named("set-pins", "Sets the levels of digital outputs.")
            .takes(each(DIGITAL, level.andThen(Parameter::optional)))
            .gives(each(DIGITAL, level))
            .does(this::write),
        Signature.named("read-pins", "Reads the levels of the digital pins.")
            .gives(each(DIGITAL, level))
            .does(arguments -> byPin(node.get(NodeCommand.GET_DIGITAL_INPUTS), true, false)),
        Signature.named("read-adc", "Reads the analog inputs, and two digital pins as such.")
            .gives(each(ANALOG, pin -> Parameter.number(pin, "The pin's voltage.").in("V")))
            .does(arguments -> readAnalog()));
  }

  private Map<String, ?> configure(Arguments arguments) throws IOException {
    long outputs = EepromValue.OUTPUT_PINS.read(node);
    for (int bit = 0; bit < DIGITAL.size(); bit++) {
      if (arguments.has(DIGITAL.get(bit))) {
        outputs = with(outputs, bit, arguments.text(DIGITAL.get(bit)).equals(OUTPUT));
      }
    }
    EepromValue.OUTPUT_PINS.write(node, outputs);
    return byPin(outputs, OUTPUT, INPUT);
  }

  private Map<String, ?> write(Arguments arguments) throws IOException {
    long outputs = EepromValue.OUTPUT_PINS.read(node);
    long levels = node.get(NodeCommand.GET_DIGITAL_INPUTS);
    for (int bit = 0; bit < DIGITAL.size(); bit++) {
      String pin = DIGITAL.get(bit);
      if (!arguments.has(pin)) {
        continue;
      }
      if (!isSet(outputs, bit)) {
        throw new DeviceException(
            DeviceException.Reason.REFUSED,
            pin + " is an input. Make it an output with set-pin-modes first.");
      }
      levels = with(levels, bit, arguments.bool(pin));
    }
    node.call(NodeCommand.SET_DIGITAL_OUTPUTS, levels & outputs);
    return byPin(levels, true, false);
  }

  private Map<String, ?> readAnalog() throws IOException {
    List<Long> counts = node.call(NodeCommand.GET_ANALOG_INPUTS);
    Map<String, Double> volts = new HashMap<>();
    for (int i = 0; i < ANALOG.size(); i++) {
      volts.put(ANALOG.get(i), counts.get(i) * VOLTS_PER_COUNT);
    }
    return volts;
  }

  private static <T> Map<String, T> byPin(long bits, T set, T clear) {
    Map<String, T> pins = new HashMap<>();
    for (int bit = 0; bit < DIGITAL.size(); bit++) {
      pins.put(DIGITAL.get(bit), isSet(bits, bit) ? set : clear);
    }
    return pins;
  }

  private static boolean isSet(long bits, int bit) {
    return (bits >> bit & 1) != 0;
  }

  private static long with(long bits, int bit, boolean set) {
    return set ? bits | 1L << bit : bits & ~(1L << bit);
  }

  private static Parameter[] each(List<String> pins, Function<String, Parameter> parameter) {
    return pins.stream().map(parameter).toArray(Parameter[]::new);
  }
}
