package dev.armature.deploy.jars;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;

/** Finds the classes that starting a bundle loads. Declarative Services tells only afterwards. */
final class EntryPoints {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern COMMENT = Pattern.compile("<!--.*?-->", Pattern.DOTALL);
  private static final Pattern IMPLEMENTATION =
      Pattern.compile("<(?:\\w+:)?implementation\\s+class\\s*=\\s*[\"']([^\"']+)");

  private EntryPoints() {}

  static List<String> of(Bundle bundle) throws IOException {
    List<String> classes = new ArrayList<>();
    Optional.ofNullable(bundle.getHeaders().get(Constants.BUNDLE_ACTIVATOR))
        .map(String::strip)
        .ifPresent(classes::add);
    String paths = Objects.toString(bundle.getHeaders().get("Service-Component"), "");
    for (String path : paths.strip().split("\\s*,\\s*", -1)) {
      int slash = path.lastIndexOf('/');
      Enumeration<URL> found =
          path.isEmpty()
              ? null
              : bundle.findEntries(
                  "/" + path.substring(0, slash + 1), path.substring(slash + 1), false);
      for (URL each : found == null ? List.<URL>of() : Collections.list(found)) {
        try (InputStream in = each.openStream()) {
          String text = new String(in.readNBytes(MAX_BYTES), UTF_8);
          IMPLEMENTATION
              .matcher(COMMENT.matcher(text).replaceAll(""))
              .results()
              .forEach(match -> classes.add(match.group(1)));
        }
      }
    }
    return classes;
  }
}
