"""The physical models. Most state their factors, and leave the sums to `integration`.

================ ==============================================================================
`rotor`          the quantum rotor, with `stencils` and `topology` behind it. Start reading here.
`u1`             U(1) gauge theory in 2D, with `u1_stages` and `improved` behind it
`u1_fields`      typical configurations of that theory, for pictures
`u1_3d`          U(1) gauge theory in 3D, with `columns` behind it
`nonabelian`     SU(N) and U(N) gauge theory in 2D
`higgs`          the abelian Higgs model with a theta term
`cosine`         the weight exp(beta cos 2 pi x), which these models share
`exact`          Bessel series, as an independent check
`monte_carlo`    Metropolis sampling of the rotor, as a check and for comparison
`monte_carlo_3d` the same for U(1) in 3D
================ ==============================================================================

CONTRIBUTING.md explains how to add a model.
"""
