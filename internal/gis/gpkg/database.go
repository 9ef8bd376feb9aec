// Package gpkg reads the layers of a GeoPackage, and adds and drops layers, all on bytes in memory.
// It follows the OGC GeoPackage Encoding Standard 1.2.
package gpkg

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/util/vfsutil"
	"github.com/ncruces/go-sqlite3/vfs"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// Detect recognises any SQLite database, so that one which is no GeoPackage is refused as such.
func Detect(data []byte) bool { return bytes.HasPrefix(data, []byte("SQLite format 3\x00")) }

// Database is an open GeoPackage. Its first error ends all further work, and is what View or Edit returns.
type Database struct {
	conn *sqlite3.Conn
	name string
	err  error
	// budget is how many more bytes of values may be read.
	budget int
}

// View opens a GeoPackage for reading.
func View(ctx context.Context, src formats.Source, work func(*Database) error) error {
	if src.Beside != nil {
		// The log holds what a GIS has saved while it has the file open.
		if log, _ := src.Beside(".gpkg-wal"); log != nil && len(log.Data) > 0 {
			return fault.At(src.Name, 0, "another program has it open, and its last changes are still in %s; close it there, or if that program has ended, open and close it once", log.Name)
		}
	}
	return open(ctx, src.Name, &src.Data, sqlite3.OPEN_READONLY, work)
}

// Edit returns a changed copy of a GeoPackage. Without data it starts a new one.
func Edit(src formats.Source, work func(*Database) error) ([]byte, error) {
	data := slices.Clone(src.Data)
	// These two bytes ask for a write-ahead log, which needs a file of its own.
	const journalMode = 18
	if len(data) > journalMode+1 {
		data[journalMode], data[journalMode+1] = 1, 1
	}
	err := open(context.Background(), src.Name, &data, sqlite3.OPEN_READWRITE, func(db *Database) error {
		// What is dropped is also wiped, since a tour names people's addresses.
		db.exec("PRAGMA page_size = 4096; PRAGMA journal_mode = OFF; PRAGMA secure_delete = ON; BEGIN")
		if len(src.Data) == 0 {
			db.exec(schema)
		}
		err := work(db)
		db.exec("COMMIT")
		return err
	})
	return data, err
}

// open runs none of the SQL that the file itself holds in views and triggers, and lets SQLite reach no other file.
func open(ctx context.Context, name string, data *[]byte, mode sqlite3.OpenFlag, work func(*Database) error) (err error) {
	db := &Database{name: name, budget: limits.DatabaseBytes + limits.DatabaseExpansion*len(*data)}
	defer func() {
		// The library panics when SQLite's memory is used up.
		if cause := recover(); cause != nil {
			err = db.damaged(fmt.Errorf("%v", cause))
		}
	}()
	storage := fmt.Sprintf("graphtsp%p", db)
	vfs.Register(storage, memory{data})
	defer vfs.Unregister(storage)
	uri := "file:main?nolock=1&vfs=" + storage
	if mode == sqlite3.OPEN_READONLY {
		uri += "&immutable=1"
	}
	db.conn, err = sqlite3.OpenFlags(uri, mode|sqlite3.OPEN_URI)
	if err != nil {
		return db.damaged(err)
	}
	defer func() { _ = db.conn.Close() }()
	db.conn.SetInterrupt(ctx)
	db.conn.Limit(sqlite3.LIMIT_LENGTH, limits.DatabaseValueBytes)
	for _, setting := range []sqlite3.DBConfig{sqlite3.DBCONFIG_ENABLE_VIEW, sqlite3.DBCONFIG_ENABLE_TRIGGER, sqlite3.DBCONFIG_ENABLE_FKEY, sqlite3.DBCONFIG_TRUSTED_SCHEMA} {
		_, err := db.conn.Config(setting, false)
		db.fail(err)
	}
	db.exec("PRAGMA temp_store = MEMORY")
	err = work(db)
	return cmp.Or(ctx.Err(), db.err, err)
}

func (db *Database) damaged(cause error) error {
	return fault.At(db.name, 0, "the database is damaged, cut short or past a limit (%s); save or fetch it again", strings.TrimPrefix(cause.Error(), "sqlite3: "))
}

func (db *Database) fail(err error) {
	switch {
	case err == nil || db.err != nil:
	case errors.Is(err, fault.ErrInput):
		db.err = err
	default:
		db.err = db.damaged(err)
	}
}

func (db *Database) exec(sql string) {
	if db.err == nil {
		db.fail(db.conn.Exec(sql))
	}
}

// prepared lends work a statement.
func (db *Database) prepared(sql string, work func(*sqlite3.Stmt)) {
	if db.err != nil {
		return
	}
	statement, _, err := db.conn.Prepare(sql)
	if err != nil {
		db.fail(err)
		return
	}
	defer func() { _ = statement.Close() }()
	work(statement)
}

// query calls row for each result. Values reach SQLite only as parameters, and names only through quote.
func (db *Database) query(sql string, row func(*sqlite3.Stmt), args ...any) {
	db.prepared(sql, func(s *sqlite3.Stmt) {
		for i, arg := range args {
			db.bind(s, i+1, arg)
		}
		for db.err == nil && s.Step() {
			db.spend(s.ColumnCount())
			row(s)
		}
		db.fail(s.Err())
	})
}

func (db *Database) run(sql string, args ...any) { db.query(sql, func(*sqlite3.Stmt) {}, args...) }

func (db *Database) bind(s *sqlite3.Stmt, parameter int, value any) {
	switch value := value.(type) {
	case string:
		db.fail(s.BindText(parameter, value))
	case int64:
		db.fail(s.BindInt64(parameter, value))
	case float64:
		db.fail(s.BindFloat(parameter, value))
	case []byte:
		db.fail(s.BindBlob(parameter, value))
	default:
		db.fail(s.BindNull(parameter))
	}
}

// spend keeps computed columns and pages that are used twice from making a small file endless.
func (db *Database) spend(bytes int) {
	db.budget -= bytes
	if db.budget < 0 {
		db.fail(fault.At(db.name, 0, "its values come to more than %d MiB plus %d times its size, which is the limit; copy the layer with: ogr2ogr OUT.gpkg IN LAYER",
			limits.DatabaseBytes>>20, limits.DatabaseExpansion))
	}
}

// Has reports whether there is a table of this name.
func (db *Database) Has(table string) (found bool) {
	db.query("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", func(*sqlite3.Stmt) { found = true }, table)
	return found
}

func quote(name string) string { return sqlite3.QuoteIdentifier(strings.ReplaceAll(name, "\x00", "")) }

// memory is a file system that holds one database and nothing else.
type memory struct{ data *[]byte }

func (m memory) Open(_ string, flags vfs.OpenFlag) (vfs.File, vfs.OpenFlag, error) {
	if flags&vfs.OPEN_MAIN_DB == 0 {
		return &vfsutil.SliceFile{}, flags | vfs.OPEN_MEMORY, nil
	}
	return (*vfsutil.SliceFile)(m.data), flags | vfs.OPEN_MEMORY, nil
}

func (memory) Delete(string, bool) error                   { return nil }
func (memory) Access(string, vfs.AccessFlag) (bool, error) { return false, nil }
func (memory) FullPathname(name string) (string, error)    { return name, nil }
