CREATE VIEW cells AS
SELECT * FROM stored.cells ORDER BY source, cell_id;
