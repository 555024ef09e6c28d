/** Material laws, the stiffness, loads, and the check for free motions. */
@Internal
@NullMarked
package twoscale.elasticity;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
