package dev.armature.internal.gateway;

import java.util.List;

/** A part that protects against unwanted motion. Registered as a service, it reports its health. */
public interface Safeguard {
  /** What is wrong now, with cause and remedy; empty if all is well. Must not block. */
  List<Concern> concerns();
}
