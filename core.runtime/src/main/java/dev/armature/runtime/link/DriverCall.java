package dev.armature.runtime.link;

import dev.armature.api.driver.ReplyParser;
import dev.armature.api.driver.Step;
import java.io.IOException;

/**
 * The call into a driver that a bus's thread is making, as the driver's view of a link needs it.
 */
public interface DriverCall extends LinkUser {
  /** A use of a link or of the disk. */
  interface Use<T> {
    T run() throws IOException;
  }

  /** A use that has no result. */
  default void lendFor(Step step) throws IOException {
    lend(
        () -> {
          step.run();
          return true;
        });
  }

  /** Runs a use on the driver's behalf. Its time does not count towards a hang of the driver. */
  <T> T lend(Use<T> use) throws IOException;

  /** Returns a driver's parser, whose time counts although it runs inside a use. */
  <T> ReplyParser<T> watched(ReplyParser<T> parser);

  LinkSet links();
}
