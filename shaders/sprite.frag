uniform sampler2D atlas;  // red covers the glyphs, green the halo round them
uniform vec4 halo;        // the halo's colour; alpha is 0 on the pass that draws the glyphs

in vec2 texel;
flat in vec3 colour;
out vec4 fragment;

void main() {
    vec2 cover = texelFetch(atlas, ivec2(texel), 0).rg;
    fragment = halo.a > 0.0 ? vec4(halo.rgb, 1.0) * (halo.a * cover.g) : vec4(colour, 1.0) * cover.r;
}
