package dev.armature.runtime.driver;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.settings.Suggestions;
import dev.armature.internal.settings.Values;
import java.util.Collection;
import java.util.stream.Collectors;

/** The refusal for a name that does not exist. */
public final class UnknownName {
  private UnknownName() {}

  public static DeviceException of(String what, String name, Collection<String> known) {
    String remedy = Suggestions.didYouMean(name, known);
    if (remedy.isEmpty()) {
      String some = known.stream().sorted().limit(20).collect(Collectors.joining(", "));
      remedy =
          known.isEmpty()
              ? " There are none."
              : " There are: " + some + (known.size() > 20 ? " and more." : ".");
    }
    return new DeviceException(
        Reason.UNKNOWN, "There is no " + what + " " + Values.quote(name) + "." + remedy);
  }
}
