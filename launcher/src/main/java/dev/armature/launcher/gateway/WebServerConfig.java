package dev.armature.launcher.gateway;

import dev.armature.internal.settings.GatewayFile;
import dev.armature.internal.settings.HttpSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Where and how Felix's Jetty listens. Jetty only logs a failure, so the settings are tested here
 * first.
 */
record WebServerConfig(InetAddress host, int port, Optional<KeyStoreFile> tls) {
  /** Refuses settings that are unsafe or unusable. Opens no port. */
  static WebServerConfig of(GatewayFile file, Path home) throws Refusal {
    HttpSettings settings = file.settings().as("http.", HttpSettings.class);
    InetAddress host = resolve(settings.host());
    if (!settings.keystore().isEmpty()) {
      KeyStoreFile keyStore =
          KeyStoreFile.open(home.resolve(settings.keystore()), settings.keystorePassword());
      return new WebServerConfig(host, settings.port(), Optional.of(keyStore));
    }
    if (!host.isLoopbackAddress() && !settings.allowInsecure()) {
      throw new Refusal(
          "http.host = "
              + settings.host()
              + " would let the network read the password."
              + " In armature.cfg, set http.keystore for TLS, or http.allowInsecure = yes.");
    }
    return new WebServerConfig(host, settings.port(), Optional.empty());
  }

  private static InetAddress resolve(String host) throws Refusal {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new Refusal("http.host = " + host + " is unknown. Give an address of this machine.", e);
    }
  }

  /** Checks that the port is free: the one given, else the one in the settings. 0 picks one. */
  WebServerConfig onFreePort(OptionalInt given) throws Refusal {
    int wanted = given.orElse(port);
    try (ServerSocket trial = new ServerSocket()) {
      trial.bind(new InetSocketAddress(host, wanted));
      return new WebServerConfig(host, trial.getLocalPort(), tls);
    } catch (IOException e) {
      throw new Refusal(
          "cannot listen on %s port %d: %s. Choose another with --port, or mend http.host or http.port in armature.cfg."
              .formatted(host.getHostAddress(), wanted, e.getMessage()),
          e);
    }
  }

  Map<String, String> frameworkProperties() {
    Map<String, String> properties = new HashMap<>();
    properties.put("armature.http.port", Integer.toString(port));
    properties.put("org.apache.felix.http.host", host.getHostAddress());
    properties.put("org.osgi.service.http.port", Integer.toString(port));
    tls.ifPresent(
        keyStore -> {
          properties.put("org.apache.felix.http.enable", "false");
          properties.put("org.apache.felix.https.enable", "true");
          properties.put("org.osgi.service.http.port.secure", Integer.toString(port));
          properties.put("org.apache.felix.https.keystore", keyStore.file().toUri().toString());
          properties.put("org.apache.felix.https.keystore.type", KeyStoreFile.TYPE);
          properties.put("org.apache.felix.https.keystore.password", keyStore.password());
        });
    return properties;
  }

  /** An address that works from this machine. */
  URI address() {
    InetAddress local = host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host;
    try {
      return new URI(
          tls.isPresent() ? "https" : "http", null, local.getHostAddress(), port, "/", null, null);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
