// The curve centre + exp(s · rotvec) · start + s · travel, and its style. One instance is one curve.
#include "basis.glsl"

layout(location = 0) in vec4 centre_and_view;
layout(location = 1) in vec4 start_and_ink;
layout(location = 2) in vec4 rotvec_and_alpha;
layout(location = 3) in vec4 travel_and_width;
layout(location = 4) in vec4 extra;  // a stroke's dash count and fade, or a fan's apex

uniform int segments;

vec3 sweep_point(float s, out vec3 velocity) {
    vec3 spoke = basis_from_rotvec(s * rotvec_and_alpha.xyz) * start_and_ink.xyz;
    velocity = cross(rotvec_and_alpha.xyz, spoke) + travel_and_width.xyz;
    return centre_and_view.xyz + spoke + s * travel_and_width.xyz;
}
