/** The stream of server-sent events. */
@NullMarked
package dev.armature.remote.http.events;

import org.jspecify.annotations.NullMarked;
