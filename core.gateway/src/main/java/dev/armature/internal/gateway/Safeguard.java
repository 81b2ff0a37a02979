package dev.armature.internal.gateway;

import java.util.List;

/** Register one as a service, and what it reports shows in the health, the page and the log. */
public interface Safeguard {
  /** Service property: the name under which it is reported if its bundle is stopped. */
  String NAME = "safeguard";

  /** What is wrong now, with cause and remedy; empty if all is well. Must not block. */
  List<Concern> concerns();
}
