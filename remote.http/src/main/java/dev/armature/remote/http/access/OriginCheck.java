package dev.armature.remote.http.access;

import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Tells the gateway's own pages from other sites', by headers that a page cannot forge. A browser
 * sends its stored login with any page's request; programs send none of these headers, and pass.
 */
final class OriginCheck {
  private static final Pattern ADDRESS =
      Pattern.compile("\\[[0-9a-f:.]+]|(\\d{1,3}\\.){3}\\d{1,3}");
  private static final Pattern DOT_AND_PORT = Pattern.compile("\\.?(:\\d*)?$");

  /**
   * What a request says of where it comes from. A header that is absent is empty.
   *
   * @param site Sec-Fetch-Site, which browsers send only to HTTPS and to loopback
   * @param link whether it is a GET with no query, as a followed link to a page is
   * @param destination Sec-Fetch-Dest
   */
  record Visit(
      String host, boolean secure, String origin, String site, String destination, boolean link) {}

  private final Set<String> names = new HashSet<>(Set.of("localhost"));

  OriginCheck(Collection<String> hostNames) {
    hostNames.forEach(name -> names.add(bare(name)));
  }

  /** Throws a 403 for a request that another site's page made. */
  void check(Visit visit) {
    // A site that points its own name at this address (DNS rebinding) is its own origin. It cannot
    // have a certificate that the gateway would present, so only plain HTTP needs the list.
    if (!visit.secure() && !isOurs(bare(visit.host()))) {
      throw new Problem(
          403,
          "unknown-host",
          "This gateway is not known as %s. Use its address, or add the name to http.hostNames in armature.cfg."
              .formatted(Json.quote(bare(visit.host()))));
    }
    boolean allowed =
        switch (visit.site()) {
          case "same-origin", "none" -> true;
          case "" -> visit.origin().isEmpty() || isAt(visit.origin(), visit.host());
          default -> visit.link() && visit.destination().equals("document");
        };
    if (!allowed) {
      throw crossSite();
    }
  }

  static Problem crossSite() {
    return new Problem(
        403,
        "cross-site",
        "Another site's page may not use this gateway. Open the gateway's own address instead.");
  }

  /** Returns whether an origin or a URL is at a host and port. */
  static boolean isAt(String url, String host) {
    String[] parts = url.split("/", 4);
    return parts.length >= 3
        && (parts[0].equals("http:") || parts[0].equals("https:"))
        && parts[2].equalsIgnoreCase(host);
  }

  private boolean isOurs(String name) {
    return name.isEmpty() || names.contains(name) || ADDRESS.matcher(name).matches();
  }

  private static String bare(String host) {
    return DOT_AND_PORT.matcher(host.toLowerCase(Locale.ROOT)).replaceFirst("");
  }
}
