/** What drivers declare, asked for once and with a time limit. */
@NullMarked
package dev.armature.runtime.driver;

import org.jspecify.annotations.NullMarked;
