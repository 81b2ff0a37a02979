/** What every kind of link has in common. Each kind has its adapter in a package below this one. */
@NullMarked
package dev.armature.runtime.link;

import org.jspecify.annotations.NullMarked;
