"""The FE model of a user's own part: any shapes, supports, loads and contacts, with meshes that grade themselves."""
