/** Connections to an MQTT broker. Only this package uses the client library. */
@NullMarked
package dev.armature.remote.mqtt.broker;

import org.jspecify.annotations.NullMarked;
