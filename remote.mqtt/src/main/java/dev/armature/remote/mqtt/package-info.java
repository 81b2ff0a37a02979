/**
 * The bridge to an MQTT broker.
 *
 * <p>{@link dev.armature.remote.mqtt.MqttBridge} keeps one {@link
 * dev.armature.remote.mqtt.MqttSession} open, and nothing but the ids of past commands outlives a
 * session. Commands are checked and handed to the gateway on the thread that reads the socket, so
 * there is no queue in which one could grow old. Stops also come on a connection of their own.
 * State is published on the session's own thread.
 */
@NullMarked
package dev.armature.remote.mqtt;

import org.jspecify.annotations.NullMarked;
