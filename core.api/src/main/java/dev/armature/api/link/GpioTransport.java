package dev.armature.api.link;

import java.io.IOException;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** Opens one family of GPIO chips. */
@ConsumerType
public interface GpioTransport {
  /** Returns whether this value of a {@code chip} setting is this transport's to open. */
  boolean accepts(String chip);

  /** Returns the same text for all endpoints that are one chip. Must be quick. */
  default String identify(Endpoint endpoint) {
    return endpoint.location();
  }

  /** Opens the chip, without requesting any line. */
  GpioChip open(Endpoint endpoint) throws IOException;

  /** Returns the chips that are present. */
  default List<Location> chips() {
    return List.of();
  }
}
