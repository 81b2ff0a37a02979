package dev.armature.runtime.link.gpio;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Gpio;
import dev.armature.runtime.link.DriverCall;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Supplier;

/** The GPIO lines as a driver sees them: usable only during a call from its bus's thread. */
public record DriverGpio(Supplier<? extends DriverCall> current) implements Gpio {
  public long tenure() {
    return lines().tenure();
  }

  @Override
  public Input input(String line, Bias bias, Polarity polarity) throws IOException {
    Input input = current.get().lend(() -> lines().input(line, bias, polarity));
    return new Input() {
      @Override
      public boolean get() throws IOException {
        return current.get().lend(input::get);
      }

      @Override
      public boolean await(boolean value, Duration timeout) throws IOException {
        return current.get().lend(() -> input.await(value, timeout));
      }
    };
  }

  @Override
  public Output output(String line, boolean first, Polarity polarity) throws IOException {
    Output output = current.get().lend(() -> lines().output(line, first, polarity));
    return value -> current.get().lendFor(() -> output.set(value));
  }

  private GpioLines lines() {
    return current.get().links().get(DriverType.Link.GPIO, GpioLines.class);
  }
}
