package dev.armature.guardian.process;

import java.io.IOException;

/** Writes to one port. */
interface PortWriter {
  static PortWriter to(String address) {
    return address.contains("://") ? new RemotePortWriter(address) : new LocalPortWriter(address);
  }

  /** Opens the port, unless it is open, and sets it up. */
  void open(int baud) throws IOException;

  void write(byte[] bytes) throws IOException;

  /** Throws if what was written may not have reached the port. */
  default void confirm() throws IOException {}

  /** Returns whether some program has locked the port, as a gateway does. */
  default boolean isLocked() {
    return false;
  }

  /** Says that nothing more will be written for now. */
  default void idle() {}

  void close();
}
