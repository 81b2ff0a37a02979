package dev.armature.internal.settings;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The {@code mqtt.} settings in armature.cfg. With no broker, there is no MQTT. */
@ObjectClassDefinition(name = "Armature MQTT")
public @interface MqttSettings {
  @AttributeDefinition(
      name = "Broker",
      description = "mqtts://host or mqtt://host, with :port unless it is 8883 or 1883.",
      required = false)
  String broker();

  @AttributeDefinition(
      name = "Gateway name",
      description = "This gateway's level in its topics. No other in the fleet may have it.",
      required = false)
  String name();

  @AttributeDefinition(
      name = "Topic prefix",
      description = "Gateways with the same prefix are a fleet, and share an emergency stop.")
  String prefix() default "armature";

  @AttributeDefinition(name = "User name", required = false)
  String username();

  @AttributeDefinition(name = "Password", type = AttributeType.PASSWORD, required = false)
  String password();

  @AttributeDefinition(
      name = "Trusted certificates",
      description = "A PEM file of the authorities to trust, in place of Java's own.",
      required = false)
  String caFile();

  @AttributeDefinition(
      name = "Keystore",
      description = "A PKCS #12 file with a key and its certificate, to log in with.",
      required = false)
  String keystore();

  @AttributeDefinition(name = "Keystore password", type = AttributeType.PASSWORD, required = false)
  String keystorePassword();

  @AttributeDefinition(
      name = "Allow plain MQTT",
      description = "Reach a broker beyond loopback without TLS, where others can pose as it.")
  boolean allowInsecure() default false;

  @AttributeDefinition(name = "Read-only", description = "Obey only stops and emergency stops.")
  boolean readOnly() default false;

  @AttributeDefinition(
      name = "Strict",
      description = "Refuse every command but a stop unless it has an id and a deadline.")
  boolean strict() default false;

  @AttributeDefinition(
      name = "Clients are admins",
      description = "Let clients run the operations that can loosen a limit or weaken a stop.")
  boolean admin() default false;

  @AttributeDefinition(
      name = "Time-out (ms)",
      description = "A broker that is silent or behind for this long counts as lost.",
      min = "500",
      max = "60000")
  int timeoutMs() default 2000;

  @AttributeDefinition(
      name = "Reading interval (ms)",
      description = "The least time between two readings of one device.",
      min = "50",
      max = "3600000")
  int readingMs() default 500;

  @AttributeDefinition(
      name = "Home Assistant",
      description = "Announce the devices by Home Assistant's MQTT discovery.")
  boolean homeAssistant() default false;

  @AttributeDefinition(name = "Home Assistant's discovery prefix")
  String homeAssistantPrefix() default "homeassistant";
}
