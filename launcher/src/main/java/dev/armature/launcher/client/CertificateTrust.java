package dev.armature.launcher.client;

import dev.armature.internal.settings.GatewayFile;
import dev.armature.internal.settings.HttpSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Decides which certificate a gateway must show. */
final class CertificateTrust {
  private CertificateTrust() {}

  /** Returns what prepares each connection to the target. */
  static Consumer<HttpsURLConnection> trust(GatewayAddress target) {
    try {
      if (target.home().isPresent()) {
        SSLSocketFactory sockets = trusting(ownCertificates(target.home().get()));
        return connection -> {
          connection.setSSLSocketFactory(sockets);
          // Only this gateway's own certificate passes, and that need not name 127.0.0.1.
          connection.setHostnameVerifier((host, session) -> host.equals(bareHost(target)));
        };
      }
      if (target.certificate().isPresent()) {
        SSLSocketFactory sockets = trusting(read(target.certificate().get()));
        return connection -> connection.setSSLSocketFactory(sockets);
      }
      return connection -> {};
    } catch (IOException | GeneralSecurityException e) {
      throw new Failure(
          Exit.INVALID,
          target.home().isPresent()
              ? "The key store that armature.cfg names does not open (%s). Mend it, or give --url."
                  .formatted(e)
              : "The certificate cannot be read (%s). Give a PEM file.".formatted(e));
    }
  }

  private static String bareHost(GatewayAddress target) {
    return target.address().getHost().replaceAll("[\\[\\]]", "");
  }

  private static List<Certificate> ownCertificates(Path home)
      throws IOException, GeneralSecurityException {
    HttpSettings http =
        GatewayFile.read(home.resolve(GatewayFile.NAME)).settings().as("http.", HttpSettings.class);
    KeyStore store = KeyStore.getInstance("PKCS12");
    try (InputStream in = Files.newInputStream(home.resolve(http.keystore()))) {
      store.load(in, http.keystorePassword().toCharArray());
    }
    List<Certificate> own = new ArrayList<>();
    for (String alias : Collections.list(store.aliases())) {
      if (store.isKeyEntry(alias)) {
        own.add(store.getCertificate(alias));
      }
    }
    return own;
  }

  private static Collection<? extends Certificate> read(Path file)
      throws IOException, CertificateException {
    try (InputStream in = Files.newInputStream(file)) {
      return CertificateFactory.getInstance("X.509").generateCertificates(in);
    }
  }

  private static SSLSocketFactory trusting(Collection<? extends Certificate> certificates)
      throws IOException, GeneralSecurityException {
    KeyStore anchors = KeyStore.getInstance("PKCS12");
    anchors.load(null, null);
    for (Certificate certificate : certificates) {
      anchors.setCertificateEntry("anchor" + anchors.size(), certificate);
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(anchors);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context.getSocketFactory();
  }
}
