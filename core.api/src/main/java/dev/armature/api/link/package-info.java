/**
 * What a transport offers: serial ports and GPIO chips. A transport registers a {@link
 * dev.armature.api.link.SerialTransport} or a {@link dev.armature.api.link.GpioTransport} service,
 * and the runtime opens, shares and closes what it offers.
 *
 * <p>The message of every {@code IOException} here is shown to the operator, so it names the cause
 * and the remedy.
 */
@Export
@Version("1.1.0")
@NullMarked
package dev.armature.api.link;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
