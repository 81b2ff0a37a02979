package dev.armature.transport.serial;

import java.io.IOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code tcp://host:port} or {@code rfc2217://host:port}, in lower case. */
record RemoteAddress(String scheme, String host, int port) {
  static final String TCP = "tcp";
  static final String RFC2217 = "rfc2217";

  // Not java.net.URI, which finds no host in a container's name that has an underscore.
  private static final Pattern FORM =
      Pattern.compile("(\\w+)://([\\w.-]+|\\[[0-9a-f:.]+(?:%[\\w.-]+)?]):([1-9]\\d{0,4})/?");

  static RemoteAddress parse(String text) throws IOException {
    Matcher parts = FORM.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65_535) {
      throw new IOException(
          text
              + " is not the address of a remote port. Write tcp://host:port or rfc2217://host:port,"
              + " with a port from 1 to 65535.");
    }
    return new RemoteAddress(parts.group(1), parts.group(2), Integer.parseInt(parts.group(3)));
  }

  @Override
  public String toString() {
    return scheme + "://" + host + ":" + port;
  }
}
