/** The settings of each kind of Gertbot channel. */
@NullMarked
package dev.armature.driver.gertbot.settings;

import org.jspecify.annotations.NullMarked;
