package dev.armature.remote.mqtt.broker;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManagerFactory;

/** Reads the certificates. That is done for each connection, so renewed ones need no restart. */
final class TlsCertificates {
  /** The type of a host name among a certificate's alternative names, by RFC 5280. */
  private static final int DNS_NAME = 2;

  private TlsCertificates() {}

  static TrustManagerFactory trusting(Path pem) throws IOException {
    try (InputStream in = Files.newInputStream(pem)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("authority-" + store.size(), each);
      }
      if (store.size() == 0) {
        throw new CertificateException("it holds no certificate");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (IOException | GeneralSecurityException e) {
      throw new IOException(
          "mqtt.caFile cannot be read (" + e + "). Name a file of PEM certificates", e);
    }
  }

  static KeyManagerFactory identity(Path keystore, String password) throws IOException {
    try {
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      char[] secret = password.toCharArray();
      keys.init(KeyStore.getInstance(keystore.toFile(), secret), secret);
      return keys;
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(
          "mqtt.keystore cannot be read (" + e + "). Check it and mqtt.keystorePassword", e);
    }
  }

  /** Returns whether the broker's certificate lists this very name. Wildcards do not count. */
  static boolean namesExactly(String host, SSLSession session) {
    try {
      Collection<List<?>> names =
          ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
      return names != null
          && names.stream()
              .anyMatch(
                  name ->
                      name.get(0).equals(DNS_NAME)
                          && host.equalsIgnoreCase(name.get(1).toString()));
    } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
      return false;
    }
  }
}
