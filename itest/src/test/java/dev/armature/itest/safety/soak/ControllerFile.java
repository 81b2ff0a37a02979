package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Optional;

/** One controller's file in the deploy folder, changed as a person with an editor would. */
final class ControllerFile {
  private enum State {
    GOOD,
    MISTYPED,
    DELETED
  }

  private final GatewayHost host;
  private final BoardSpec spec;
  private final Map<String, String> settings;
  private State state = State.DELETED;
  private String name;
  private int writes;

  ControllerFile(GatewayHost host, BoardSpec spec) {
    this.host = host;
    this.spec = spec;
    this.settings = spec.settings();
    this.name = spec.name();
  }

  /** Returns the controller's present name. */
  String name() {
    return name;
  }

  double number(String key, double fallback) {
    return settings.containsKey(key) ? Double.parseDouble(settings.get(key)) : fallback;
  }

  boolean has(String key) {
    return settings.containsKey(key);
  }

  boolean is(String key, String value) {
    return value.equals(settings.get(key));
  }

  /** Changes a value for the next {@link #save}. */
  void set(String key, String value) {
    settings.put(key, value);
  }

  void save() {
    write(State.GOOD, "");
  }

  /** Undoes a typo or a deletion. */
  void mend() {
    if (state != State.GOOD) {
      save();
    }
  }

  void mistype(String line) {
    write(State.MISTYPED, line + "\n");
  }

  void delete() {
    state = State.DELETED;
    try {
      Files.deleteIfExists(path());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void rename() {
    mend();
    Path old = path();
    name = name.equals(spec.name()) ? name + "-renamed" : spec.name();
    try {
      Files.move(old, path());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until the gateway has acted on the last change. */
  void awaitApplied() {
    Waits.until("the gateway to follow the file of " + name, this::isApplied);
  }

  boolean isIn(ControllerState wanted) {
    return view().filter(view -> view.state() == wanted).isPresent();
  }

  private boolean isApplied() {
    return switch (state) {
      case GOOD ->
          view()
              .filter(view -> is("pollMs", view.settings().getOrDefault("pollMs", "")))
              .isPresent();
      case MISTYPED -> isIn(ControllerState.MISCONFIGURED);
      case DELETED -> view().isEmpty();
    };
  }

  private Optional<ControllerView> view() {
    return host.gateway().controllers().stream().filter(each -> each.name().equals(name)).findAny();
  }

  private void write(State next, String lastLine) {
    state = next;
    // A new value each time, which shows when the gateway has this version.
    set("pollMs", Integer.toString(30 + writes++ % 20));
    StringBuilder text = new StringBuilder();
    settings.forEach((key, value) -> text.append(key + " = " + value + "\n"));
    try {
      Path draft = Files.writeString(host.home().resolve(spec.name() + ".draft"), text + lastLine);
      Files.move(draft, path(), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path path() {
    return host.home().resolve("deploy/armature." + spec.type() + "-" + name + ".cfg");
  }

  @Override
  public String toString() {
    return name + " " + view().map(view -> view.state() + " " + view.message()).orElse("absent");
  }
}
