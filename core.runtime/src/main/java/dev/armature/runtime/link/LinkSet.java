package dev.armature.runtime.link;

import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Guardian;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All the links of one bus, used as one. It counts as open only while each of them is. */
public final class LinkSet implements Link {
  private final Map<DriverType.Link, Link> links = new LinkedHashMap<>();

  public LinkSet(Wiring wiring, Runnable onChange) {
    for (LinkAdapter each : wiring.adapters()) {
      links.put(each.kind(), each.link(wiring.endpoint(), onChange));
    }
  }

  /** Returns the link of one kind, for code that drives that kind. */
  public <L extends Link> L get(DriverType.Link kind, Class<L> type) {
    Link link = links.get(kind);
    if (link == null) {
      throw new IllegalStateException("This type of board has no " + kind.setting() + ".");
    }
    return type.cast(link);
  }

  @Override
  public void open(Endpoint endpoint) throws IOException {
    for (Map.Entry<DriverType.Link, Link> each : links.entrySet()) {
      each.getValue().open(Wiring.on(each.getKey(), endpoint));
    }
  }

  @Override
  public boolean isOpen() {
    return closed().isEmpty();
  }

  @Override
  public String failure() {
    return closed().map(Link::failure).orElse("");
  }

  private Optional<Link> closed() {
    return all().filter(link -> !link.isOpen()).findFirst();
  }

  @Override
  public void close() {
    all().forEach(Link::close);
  }

  @Override
  public boolean suits(Endpoint endpoint) {
    return all().allMatch(link -> link.suits(endpoint));
  }

  @Override
  public void refuseClash(Endpoint newcomer, Endpoint other, String otherFile) {
    String key = links.keySet().iterator().next().setting();
    String uses = otherFile + " already uses " + newcomer.location();
    if (!other.type().equals(newcomer.type())) {
      throw new SettingsException(
          key,
          uses + " for a " + other.type() + ". One port carries one protocol: choose another.");
    }
    if (links.size() > 1) {
      throw new SettingsException(key, uses + ", and this type shares no link. Choose another.");
    }
    all().forEach(link -> link.refuseClash(newcomer, other, otherFile));
  }

  @Override
  public boolean outlivesDriver() {
    return all().anyMatch(Link::outlivesDriver);
  }

  @Override
  public boolean carriesFrames() {
    return all().anyMatch(Link::carriesFrames);
  }

  @Override
  public void sendBlind(LinkUser user, List<Frame> frames) throws IOException {
    for (Link link : links.values()) {
      link.sendBlind(user, frames);
    }
  }

  @Override
  public Optional<Guardian.Plan> emptyPlan() {
    return all().flatMap(link -> link.emptyPlan().stream()).findFirst();
  }

  @Override
  public List<Diagnostics.Traffic> trace() {
    return all().flatMap(link -> link.trace().stream()).toList();
  }

  private Stream<Link> all() {
    return links.values().stream();
  }
}
