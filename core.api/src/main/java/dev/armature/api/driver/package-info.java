/**
 * What a driver implements. A driver is one Declarative Services component that registers a {@link
 * dev.armature.api.driver.Driver}. It turns calls into bytes and bytes into values. It has no
 * threads, locks, reconnect loop or safety logic: the runtime does those for all drivers.
 *
 * <p>Everything that a driver hands to the runtime for one bus is called on that bus's thread, one
 * call at a time. A call that spends two seconds away from its link, thirty in all, or seven in a
 * stop on a serial bus, is taken for hung. So is its controller put in {@code fault} by any
 * unchecked exception but {@link dev.armature.api.DeviceException}, with which a driver refuses a
 * command before acting on it. A motion command that fails in any way has its shaft stopped.
 */
@Export
@Version("1.1.0")
@NullMarked
package dev.armature.api.driver;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
