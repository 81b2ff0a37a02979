package dev.armature.deploy.folder;

import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.settings.GatewayFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a file in the deploy folder is, going by its name. */
public sealed interface FileName {
  /** A driver, an application or a library. */
  record Jar() implements FileName {}

  /** An editor's backup, a download under way, or nothing to do with the gateway. */
  record Ignored() implements FileName {}

  /** Seems meant for the gateway, but cannot be used under this name. */
  record NearMiss(String why) implements FileName {}

  /**
   * A controller's settings.
   *
   * @param file the name as it is spelled on disk
   */
  record Controller(String file, String type, String name) implements FileName {
    /** What a controller's name may be, in words. */
    public static final String NAME_RULE =
        "A name has up to 64 letters (a to z), digits, hyphens and underscores, and begins with a"
            + " letter or a digit.";

    public static Controller of(String type, String name) {
      return new Controller(Deployment.PID_PREFIX + type + "-" + name + ".cfg", type, name);
    }

    public static boolean isType(String type) {
      return type.matches(Rules.TYPE);
    }

    public static boolean isName(String name) {
      return name.matches(Rules.NAME);
    }

    public String factoryPid() {
      return Deployment.PID_PREFIX + type;
    }

    public String pid() {
      return factoryPid() + "~" + name;
    }
  }

  static FileName of(String file) {
    return Rules.classify(file);
  }

  /** Classifies names. All patterns ignore letter case. */
  final class Rules {
    private static final String TYPE = "[a-z][a-z0-9]{0,63}";
    private static final String NAME = "[A-Za-z0-9][A-Za-z0-9_-]{0,63}";
    private static final Pattern CONTROLLER =
        pattern("armature\\.(" + TYPE + ")-(" + NAME + ")\\.cfg");
    private static final Pattern BACKUP =
        pattern(
            "[.#~].*|.*~|.*___jb_\\w+|.*\\.(bak|backup|old|orig|save|sw[a-p]|kate-swp|tmp|temp|part|partial"
                + "|filepart|crdownload|download|disabled|off|dpkg-\\w+|rpm\\w+)(\\.?\\d+)?");
    private static final Pattern HIDDEN_ENDING = pattern("(.+\\.(cfg|jar))(\\.\\w+|\\s+)");
    private static final Pattern SEEMS_SETTINGS =
        pattern("armature[-._ ].*|.*\\.(cfg|conf|config|ini|properties)|.*\\.cfg\\W.*");
    private static final Pattern LOOSE =
        pattern("(?:armature[-._ ])?(" + TYPE + ")[-._~ ](" + NAME + ")(\\.\\w+)*");

    private Rules() {}

    private static FileName classify(String file) {
      Matcher controller = CONTROLLER.matcher(file);
      if (controller.matches()) {
        return new Controller(
            file, controller.group(1).toLowerCase(Locale.ROOT), controller.group(2));
      }
      if (BACKUP.matcher(file).matches()) {
        return new Ignored();
      }
      if (file.toLowerCase(Locale.ROOT).endsWith(".jar")) {
        return jar(file);
      }
      Matcher ending = HIDDEN_ENDING.matcher(file);
      if (ending.matches() && !(classify(ending.group(1)) instanceof NearMiss)) {
        return new NearMiss(
            "The name must end in .%s. Rename it to %s; Windows may be hiding the last ending."
                .formatted(ending.group(2), ending.group(1)));
      }
      if (file.equalsIgnoreCase(GatewayFile.NAME)) {
        return new NearMiss(
            "The gateway's own settings belong beside the deploy folder. Move it one folder up.");
      }
      return SEEMS_SETTINGS.matcher(file).matches() ? new NearMiss(howToName(file)) : new Ignored();
    }

    private static FileName jar(String file) {
      try {
        var unused = Path.of(file);
        return new Jar();
      } catch (InvalidPathException noUtf8Locale) {
        return new NearMiss(
            "This system has no C.UTF-8 locale, so Java cannot use this name. Rename it with plain letters.");
      }
    }

    private static String howToName(String file) {
      String rule = "A controller's file is named armature.<type>-<name>.cfg. ";
      Matcher loose =
          LOOSE.matcher(file.replaceFirst("(?i)\\.(cfg|conf|config|ini|properties|txt)\\b.*", ""));
      if (loose.matches() && !loose.group(1).equalsIgnoreCase("armature")) {
        return rule + "Did you mean " + Controller.of(loose.group(1), loose.group(2)).file() + "?";
      }
      return rule + Controller.NAME_RULE + " Rename it.";
    }

    private static Pattern pattern(String regex) {
      return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    }
  }
}
