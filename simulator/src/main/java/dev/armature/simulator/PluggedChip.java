package dev.armature.simulator;

import dev.armature.api.link.GpioChip;
import java.io.IOException;
import java.time.Duration;

/** A board's GPIO chip, whose lines all fail once its wire has been unplugged. */
record PluggedChip(GpioChip chip, PlugState plug) implements GpioChip {
  @Override
  public Input input(String line, Bias bias, Polarity polarity) throws IOException {
    plug.check();
    Input input = chip.input(line, bias, polarity);
    return new Input() {
      @Override
      public boolean get() throws IOException {
        plug.check();
        return input.get();
      }

      @Override
      public boolean await(boolean value, Duration timeout) throws IOException {
        plug.check();
        return input.await(value, timeout);
      }
    };
  }

  @Override
  public Output output(String line, boolean first, Polarity polarity) throws IOException {
    plug.check();
    Output output = chip.output(line, first, polarity);
    return value -> {
      plug.check();
      output.set(value);
    };
  }

  @Override
  public void close() {
    chip.close();
  }
}
