"""Small problems of like difficulty, with question sheets and confirmed keys."""
