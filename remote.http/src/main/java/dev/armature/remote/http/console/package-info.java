/** Refuses what the stock pages of the web console would do wrongly, or not for good. */
@NullMarked
package dev.armature.remote.http.console;

import org.jspecify.annotations.NullMarked;
